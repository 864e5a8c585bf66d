// The blocks of a report. `room` is the width that a text has.

#let red = rgb("#a3160f")
#let hairline = 0.3pt + luma(150)

// typst lets a word that is wider than its line run over the edge, so such a word is broken.
#let flow(words, room, hyphenate: false) = context {
  let widest = room / (1.2 * text.size)
  let word(it) = if it.len() <= widest or measure(it).width <= room {
    it
  } else if hyphenate and it.match(regex("^\p{L}{6,24}\p{P}?$")) != none {
    text(hyphenate: true, it)
  } else {
    it.clusters().map(box).join()
  }
  words.split("\n").map(line => line.split(" ").map(word).join(" ")).join(linebreak())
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
  block(sticky: it.kept, flow(it.text, room))
}

#let lines(it, room) = {
  let half = if it.abreast { (room - 8mm) / 2 } else { room }
  let (left, right) = (half * 0.46, half * 0.54)
  let pair(line) = (
    grid.cell(inset: (right: 3mm, y: 1.15mm), flow(line.caption, left - 3mm)),
    grid.cell(stroke: (bottom: hairline), inset: (y: 1.15mm), {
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

#let cell(it, head: false) = table.cell(
  colspan: it.columns,
  rowspan: it.rows,
  breakable: it.tall,
  align: (if it.left { left } else { center }) + (if it.tall and not head { top } else { horizon }),
  if it.text == "" { v(0.66em) } else {
    let words = flow(it.text, it.room * 1mm, hyphenate: head)
    if it.strong { words = strong(words) }
    if it.struck { strike(stroke: 0.5pt, words) } else { words }
  },
)

#let tabulated(it, room) = {
  if it.title != "" { block(sticky: true, above: 4mm, below: 2mm, strong(flow(it.title, room))) }
  set text(size: it.size * 1pt)
  set par(leading: 0.42em)
  let head = it.head.flatten().map(cell.with(head: true))
  table(
    columns: it.widths.map(width => width * 1mm),
    inset: (x: 1mm, y: 1.2mm),
    stroke: 0.4pt,
    ..if head != () { (table.header(..head, table.hline(stroke: 0.9pt)),) },
    ..it.body.flatten().map(cell),
  )
  set text(size: 8.5pt)
  for note in it.notes { block(above: 1.8mm, flow(note, room)) }
}

#let signatures(it, captions) = block(breakable: false, sticky: it.kept, above: 4mm, {
  let widths = (54mm, 32mm, 56mm, 26mm)
  let rows = for (role, name, day) in it.rows {
    (grid.cell(align: bottom, inset: (top: 4mm, bottom: 1mm), flow(role, widths.first())),)
    for (words, room) in ("", name, day).zip(widths.slice(1)) {
      let ruled = (stroke: (bottom: 0.4pt), inset: (top: 4mm, bottom: 1mm))
      (grid.cell(align: bottom + center, ..ruled, flow(words, room)),)
    }
    ("", ..captions).map(it => grid.cell(align: center, inset: (top: 0.8mm), text(size: 7pt, it)))
  }
  grid(columns: widths, column-gutter: 4mm, ..rows)
})

// An image shrinks to fit unless its size is given.
#let graph(it, room) = block(breakable: false, width: 100%, above: 4mm, {
  set align(center)
  block(below: 2mm, strong(flow(it.title, room)))
  image(bytes(it.svg), format: "svg", width: it.width * 1mm, height: it.height * 1mm, alt: it.title)
  set text(size: 9pt)
  for caption in it.captions { block(above: 1.8mm, flow(caption, room)) }
  if it.warning != none { warning(it.warning, room) }
})

#let draw(it, room, signature) = if it.kind == "heading" {
  heading(level: 2, flow(it.text, room))
} else if it.kind == "paragraph" {
  paragraph(it, room)
} else if it.kind == "lines" {
  lines(it, room)
} else if it.kind == "list" {
  set text(size: 9.5pt)
  enum(spacing: 1.9mm, ..it.entries.map(entry => flow(entry, room - 12mm)))
} else if it.kind == "table" {
  tabulated(it, room)
} else if it.kind == "signatures" {
  signatures(it, signature)
} else {
  graph(it, room)
}
