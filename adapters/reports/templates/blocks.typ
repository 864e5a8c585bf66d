// The blocks of a report. `room` is the width that a text has.

#let report = json(bytes(sys.inputs.report))
#let red = rgb("#a3160f")
#let figures = regex("^[-0-9.,:]+$")
#let hairline = 0.3pt + luma(150)

// typst lets a word that is wider than its line run over the edge, so such a word is broken.
#let flow(words, room, hyphenate: false) = context {
  let widest = room / (1.2 * text.size)
  let word(it) = if it.len() <= widest or measure(it).width <= room {
    // A unit such as g/cm³ is not broken at its stroke.
    if "/" in it { box(it) } else { it }
  } else if hyphenate and it.match(regex("^\p{L}{6,24}\p{P}?$")) != none {
    text(hyphenate: true, it)
  } else {
    it.clusters().map(box).join()
  }
  words.split("\n").map(line => line.split(" ").map(word).join(" ")).join(linebreak())
}

#let with-indices(caption) = {
  show regex(report.symbol): it => {
    let letters = it.text.clusters()
    let start = if "′" in letters { 2 } else { 1 }
    box(letters.slice(0, start).join() + sub(typographic: false, size: 0.72em, baseline: 0.18em, letters.slice(start).join()))
  }
  caption
}

// A bookmark is made of a heading's own text, so that is left plain until it is shown.
#let headed(level, words, room) = {
  show heading: it => block(sticky: true, width: 100%, flow(words, room))
  heading(level: level, words)
}

#let warning(words, room, kept: false) = block(
  width: 100%,
  inset: 2mm,
  stroke: 0.8pt + red,
  sticky: kept,
  strong(flow(words, room - 4mm)),
)

#let paragraph(it, room) = if it.style == "warning" {
  warning(it.text, room, kept: it.kept)
} else if it.style == "closing" {
  block(width: 100%, above: 4mm, align(center, emph(flow(it.text, room))))
} else {
  set text(size: 8.5pt) if it.style == "small"
  set block(above: 4mm) if it.style == "small"
  block(sticky: it.kept, flow(it.text, room))
}

#let lines(it, room, share) = {
  let half = if it.abreast { (room - 8mm) / 2 } else { room }
  let (left, right) = (half * share, half * (100% - share))
  let pair(line) = (
    grid.cell(inset: (right: 3mm, y: 1.15mm), with-indices(flow(line.caption, left - 3mm))),
    grid.cell(align: bottom, stroke: (bottom: hairline), inset: (y: 1.15mm), {
      set text(weight: "bold") if line.strong
      flow(line.value, right)
    }),
  )
  let rows = it.lines.map(pair)
  if it.abreast {
    let count = calc.ceil(rows.len() / 2)
    rows = range(count).map(n => (rows.at(n), [], rows.at(count + n, default: ([], []))))
  }
  set text(size: 9.5pt)
  let columns = if it.abreast { (left, right, 8mm, left, right) } else { (left, right) }
  grid(columns: columns, ..rows.flatten())
}

#let cell(it, size: 9, head: false) = table.cell(
  colspan: it.columns,
  rowspan: it.rows,
  breakable: it.tall,
  align: (if it.left { left } else { center }) + (if it.tall and not head { top } else { horizon }),
  text(size: size * 1pt, if it.text == "" { v(0.66em) } else {
    // Most cells are figures, whose width is known without the cost of measuring them.
    let fits = it.text.match(figures) != none and it.text.len() * size * 0.52pt <= it.room * 1mm
    let words = if fits { it.text } else { flow(it.text, it.room * 1mm, hyphenate: head) }
    if head { words = with-indices(words) }
    if it.strong { words = strong(words) }
    if it.struck { strike(stroke: 0.5pt, words) } else { words }
  }),
)

// The title is a row of the head, so that each page says which table goes on.
#let tabulated(it, room) = block(breakable: not it.whole, sticky: it.kept, above: 4mm, {
  let titled = if it.title != "" {
    let title = text(size: 10pt, strong(flow(it.title, room)))
    (table.cell(colspan: it.widths.len(), stroke: (top: none, x: none), inset: (x: 0mm, top: 0.5mm, bottom: 2mm), title),)
  }
  let head = titled + it.head.flatten().map(cell.with(size: it.sizes.first(), head: true))
  set par(leading: 0.42em)
  table(
    columns: it.widths.map(width => width * 1mm),
    inset: (x: 1mm, y: 1.15mm),
    stroke: 0.4pt,
    ..if head != () { (table.header(..head, table.hline(stroke: 0.9pt)),) },
    ..it.body.flatten().map(cell.with(size: it.sizes.last())),
  )
  set text(size: 8.5pt)
  for note in it.notes { block(above: 1.8mm, flow(note, room)) }
})

#let signatures(it) = block(breakable: false, sticky: it.kept, above: 4mm, {
  let widths = (54mm, 32mm, 56mm, 26mm)
  let rows = for (role, name, day) in it.rows {
    (grid.cell(align: bottom, inset: (top: 4mm, bottom: 1mm), flow(role, widths.first())),)
    for (words, room) in ("", name, day).zip(widths.slice(1)) {
      let ruled = (stroke: (bottom: 0.4pt), inset: (top: 4mm, bottom: 1mm))
      (grid.cell(align: bottom + center, ..ruled, flow(words, room)),)
    }
    ("", ..report.signature).map(it => grid.cell(align: center, inset: (top: 0.8mm), text(size: 7pt, it)))
  }
  grid(columns: widths, column-gutter: 4mm, ..rows)
})

// An image shrinks to fit unless its size is given.
#let graph(it, room) = block(breakable: false, sticky: it.kept, width: 100%, above: 8mm, {
  set align(center)
  block(below: 2mm, strong(flow(it.title, room)))
  image(bytes(it.svg), format: "svg", width: it.width * 1mm, height: it.height * 1mm, alt: it.title)
  set text(size: 9pt)
  for caption in it.captions { block(above: 1.8mm, flow(caption, room)) }
  if it.warning != none { warning(it.warning, room) }
})

#let draw(it, room, captions) = if it.kind == "heading" {
  headed(2, it.text, room)
} else if it.kind == "paragraph" {
  paragraph(it, room)
} else if it.kind == "lines" {
  lines(it, room, captions * 1%)
} else if it.kind == "list" {
  set text(size: 9.5pt)
  enum(spacing: 1.9mm, ..it.entries.map(entry => flow(entry, room - 12mm)))
} else if it.kind == "table" {
  tabulated(it, room)
} else if it.kind == "signatures" {
  signatures(it)
} else {
  graph(it, room)
}
