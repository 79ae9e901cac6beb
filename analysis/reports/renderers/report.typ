// Lays out a snapshot. Its strings are only ever shown, never read as markup, except `math`.
#let report = json(bytes(sys.inputs.report))
#let (blue, muted, rule) = (rgb("#00619a"), rgb("#56606e"), rgb("#dfe3e8"))
#let small(body) = text(size: 8pt, fill: muted, body)
#let picture(source, ..options) = image(bytes(source), format: "svg", ..options)

#set document(title: report.title, author: report.company)
#set text(font: report.fonts, size: 9.5pt, lang: report.language, fill: rgb("#1f2937"))
#set par(leading: 0.6em, spacing: 1.1em)
#set page(
  paper: "a4",
  margin: (x: 2cm, top: 1.7cm, bottom: 1.9cm),
  footer: context small(grid(
    columns: (1fr, auto),
    stroke: (top: 0.5pt + rule),
    inset: (x, y) => (top: 6pt, left: x * 2em),
    report.title, counter(page).display("1 / 1", both: true),
  )),
)
// No-break spaces hold an amount together, but a line could still end at its dash or its slash.
#show regex("[0-9][0-9,.\u{a0}]*(–[0-9][0-9,.\u{a0}]*(/h|[a-z%]*)|/h)"): box
#set heading(numbering: (first, ..rest) => if rest.pos() == () [#first.])
#show heading.where(level: 1): it => block(
  width: 100%, above: 2em, below: 0.9em, inset: (bottom: 5pt), sticky: true,
  stroke: (bottom: 1pt + blue), text(size: 14pt, fill: blue, it),
)
#show heading.where(level: 2): it => block(
  above: 1.6em, below: 0.8em, sticky: true, text(size: 11.5pt, it.body),
)

#let marked(colour, fill, body, ..options) = block(
  width: 100%, fill: fill, stroke: (left: 2.5pt + colour), inset: (x: 9pt, y: 7pt), ..options, body,
)
#let titled(part, body, breakable: false) = block(
  width: 100%, above: 1.4em, below: 1.4em, breakable: breakable,
  {
    if part.title != "" { block(sticky: true, below: 0.6em, strong(part.title)) }
    body
    if part.caption != "" { block(above: 0.6em, small(part.caption)) }
  },
)

#let key-figures(part) = block(breakable: false, grid(
  columns: (1fr,) * part.across,
  gutter: 5pt, inset: 6pt,
  ..part.figures.map(one => grid.cell(stroke: 0.5pt + rule, {
    set par(spacing: 0.65em)
    par(small(one.label))
    par(text(size: 13pt, weight: "bold", one.value))
    if one.note != "" { par(text(size: 7.5pt, fill: muted, one.note)) }
  })),
))

#let rows(part) = {
  set text(size: 8pt)
  show table.cell.where(y: 0): set text(weight: "bold", fill: muted, size: 7.5pt)
  table(
    columns: part.widths.map(width => width * 1fr),
    align: (x, y) => (if part.numeric.at(x) { right } else { left }) + if y == 0 { bottom } else { top },
    stroke: (x, y) => (bottom: if y == 0 { 0.8pt + muted } else { 0.4pt + rule }),
    inset: (x, y) => (y: 4pt, right: 3pt, left: if x > 0 and not part.numeric.at(x) { 9pt } else { 3pt }),
    table.header(..part.labels),
    ..part.rows.flatten(),
  )
}

#let shown(part) = if part.is == "heading" {
  heading(level: 2, part.text)
} else if part.is == "sentence" {
  if part.style == "answer" {
    marked(blue, rgb("#f3f7fa"), breakable: false, sticky: true, text(size: 10.5pt, part.text))
  } else if part.style == "note" { par(small(part.text)) } else { par(part.text) }
} else if part.is == "figures" {
  key-figures(part)
} else if part.is == "finding" {
  let colours = if part.warning { ("#e69f00", "#fff6e0") } else { ("#56b4e9", "#eaf4fb") }
  marked(..colours.map(rgb), breakable: false, text(size: 8.5pt)[#strong(part.message) #part.remedy])
} else if part.is == "table" {
  titled(part, rows(part), breakable: part.rows.len() > 6)
} else if part.is == "drawing" {
  titled(part, layout(room => {
    let size = measure(picture(part.svg))
    let fit = calc.min(1, room.width / size.width, 21cm / size.height)
    align(center, picture(part.svg, width: size.width * fit, alt: part.title))
  }))
} else if part.is == "formula" {
  math.equation(block: true, alt: part.text, text(size: 11pt, eval(part.math, mode: "math")))
} else if part.is == "comment" {
  marked(muted, none, {
    for (line, backward) in part.lines { block(width: 100%, text(dir: if backward { rtl } else { ltr }, line)) }
    small(part.author)
  })
}

#let (summary, ..chapters) = report.chapters
#let first-page = {
  grid(
    columns: (1fr, auto),
    column-gutter: 1.5em,
    {
      if report.company != "" { par(text(size: 11pt, weight: "bold", fill: blue, report.company)) }
      par(text(size: 18pt, weight: "bold", report.title))
    },
    if report.logo != "" { picture(report.logo) },
  )
  par(text(size: 10pt, report.subtitle))
  par(small(report.details))
  if not report.brief { heading(numbering: none, summary.title) }
  summary.groups.flatten().map(shown).join()
}

// If it runs over its page, it is set wider and shrunk to fit.
#let one-page(content, zooms) = layout(room => {
  let body(zoom) = block(width: room.width / zoom, content)
  let zoom = zooms.find(zoom => measure(body(zoom)).height * zoom <= room.height)
  if zoom in (1, none) { content } else { scale(zoom * 100%, reflow: true, body(zoom)) }
})

#if report.brief {
  let pages = (first-page, ..chapters.map(one => one.groups.flatten().map(shown).join()))
  pages.map(page => one-page(page, range(100, 35, step: -4).map(n => n / 100))).join(pagebreak())
} else {
  one-page(first-page, (1, 0.95, 0.9, 0.8))
  pagebreak(weak: true)
  outline(title: report.contents, depth: 1)
  for chapter in chapters {
    heading(chapter.title)
    for group in chapter.groups {
      let body = group.map(shown).join()
      if group.len() == 1 { body } else {
        block(width: 100%, above: if group.first().is == "heading" { 1.8em } else { auto }, breakable: false, body)
      }
    }
  }
}
