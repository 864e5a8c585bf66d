// The pages of a report. Its text arrives as strings, which typst never reads as markup.
#import "blocks.typ": draw, flow, headed, red, report

#set document(title: report.title, author: if report.author == "" { () } else { report.author })
// Without ligatures, a search of the file finds what was typed.
#set text(font: "Libertinus Serif", size: 10pt, lang: report.language, ligatures: false, overhang: false)
#set par(leading: 0.5em, spacing: 2.4mm)
#show heading.where(level: 1): set text(size: 14pt)
#show heading.where(level: 1): set align(center)
#show heading.where(level: 1): set block(above: 5mm, below: 4.5mm)
#show heading.where(level: 2): set text(size: 11pt)
#show heading.where(level: 2): set block(above: 5mm, below: 2.6mm)

#let page-number(index) = context {
  let starts = query(<part>).map(mark => mark.location().page())
  let next = starts.at(index + 1, default: counter(page).final().first() + 1)
  let first = starts.at(index)
  report.page.replace("<page>", str(here().page() - first + 1)).replace("<pages>", str(next - first))
}

#let running(words, beside, room, ..options) = {
  set text(size: 8pt)
  set par(leading: 0.45em)
  grid(
    columns: (1fr, 42mm),
    ..options,
    flow(words, room - 42mm), align(right, beside),
  )
}

#let watermark(stamp) = context {
  let word = text(weight: "bold", size: 60pt, tracking: 4pt, fill: luma(232), upper(stamp))
  let shrunk = calc.min(1, 190mm / measure(word).width)
  rotate(-35deg, scale(shrunk * 100%, box(width: measure(word).width, word)))
}

#let letterhead(part, room) = if part.laboratory != () or part.logo != none {
  let logo = if part.logo != none {
    context {
      let picture = image.with(bytes(part.logo), format: "png")
      if measure(picture(height: 18mm)).width > 42mm { picture(width: 42mm) } else { picture(height: 18mm) }
    }
  }
  let details = for (n, line) in part.laboratory.enumerate() {
    set text(size: 12pt, weight: "bold") if n == 0
    set text(size: 9pt) if n > 0
    block(spacing: 1.9mm, flow(line, room - 48mm))
  }
  block(width: 100%, inset: (bottom: 3mm), stroke: (bottom: 0.9pt), if logo == none {
    align(center, details)
  } else {
    grid(columns: (auto, 1fr), column-gutter: 5mm, align: horizon + center, logo, details)
  })
}

#for (index, part) in report.parts.enumerate() {
  for (n, run) in part.runs.enumerate() {
    let room = (run.sheet.width - part.margin.left - part.margin.right) * 1mm
    let stamp = text(weight: "bold", fill: red, upper(part.stamp))
    page(
      width: run.sheet.width * 1mm,
      height: run.sheet.height * 1mm,
      margin: part.margin.pairs().map(((side, size)) => (side, size * 1mm)).to-dict(),
      header-ascent: 4.5mm,
      footer-descent: 3.5mm,
      header: running(part.header, stamp, room, align: bottom),
      footer: block(inset: (top: 1.6mm), stroke: (top: 0.3pt), running(part.footer, page-number(index), room)),
      background: if part.stamp != "" { watermark(part.stamp) },
      {
        if n == 0 {
          [#metadata(index) <part>]
          letterhead(part, room)
          headed(1, part.title, room)
        }
        for each in run.blocks { draw(each, room, run.captions) }
      },
    )
  }
}
