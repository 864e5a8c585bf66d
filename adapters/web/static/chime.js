// Chimes once on this device for each timer that falls due.
import { now } from "./clock.js";
import { recall, remember } from "./memory.js";
import { all, whenShown } from "./page.js";

const NOTES_HZ = [784, 988, 1319, 784, 988, 1319];
const MOST_HEARD = 1000;
const heardHere = new Set();
let audio = null;
let wanted = recall("sound") === true;

const sounding = () => wanted && audio?.state === "running";

function play(notes) {
  notes.forEach((frequency, place) => {
    const start = audio.currentTime + place * 0.28;
    const [tone, volume] = [new OscillatorNode(audio, { frequency }), new GainNode(audio)];
    volume.gain.setValueAtTime(0.35, start);
    volume.gain.exponentialRampToValueAtTime(0.001, start + 0.7);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.7);
  });
}

/** A timer that fell due in silence is still owed its chime. */
function ringDue() {
  if (!sounding()) return;
  const heard = recall("heard") ?? [];
  const due = all("[data-rings]")
    .filter((timer) => Date.parse(timer.dataset.rings) <= now())
    .map((timer) => timer.dataset.key)
    .filter((key) => !heard.includes(key) && !heardHere.has(key));
  if (!due.length) return;
  due.forEach((key) => heardHere.add(key));
  remember("heard", [...heard, ...due].slice(-MOST_HEARD));
  play(NOTES_HZ);
}

function showSwitch() {
  for (const button of all("[data-sound]")) {
    button.hidden = (button.dataset.sound === "on") !== sounding();
  }
}

/** Browsers keep a page silent until it has been touched. */
async function wake() {
  if (!wanted || !all("[data-sound], [data-rings]").length) return;
  audio ??= new AudioContext();
  audio.onstatechange = showSwitch;
  await audio.resume();
  showSwitch();
}

export function startChimes() {
  document.addEventListener("click", async ({ target }) => {
    const button = target.closest("[data-sound]");
    if (button) remember("sound", (wanted = button.dataset.sound === "off"));
    showSwitch();
    await wake();
    if (button && sounding()) play(NOTES_HZ.slice(0, 1));
  });
  document.addEventListener("keyup", wake);
  document.addEventListener("tick", ringDue);
  whenShown(showSwitch);
  wake();
}
