// Lays out a machine's file. Its strings are only ever shown, never read as markup.
#let file = json(bytes(sys.inputs.file))
#let (blue, muted, rule) = (rgb("#00619a"), rgb("#56606e"), rgb("#dfe3e8"))

#set document(title: file.title)
#set text(font: file.fonts, size: 9.5pt, lang: file.language, fill: rgb("#1f2937"))
#set page(paper: "a4", margin: 1.7cm, footer: context text(size: 8pt, fill: muted)[
  #file.title #h(1fr) #counter(page).display("1 / 1", both: true)
])
#show heading: set text(size: 12pt, fill: blue)
#set table(stroke: (x, y) => (bottom: 0.4pt + rule), inset: 4pt)

#par(text(size: 17pt, weight: "bold", file.title))
#par(text(fill: muted, file.subtitle))

#let facts = table(
  columns: (2fr, 3fr),
  ..file.facts.map(((name, value)) => (text(fill: muted, name), value)).flatten(),
)
#if file.photo == "" { facts } else {
  let photo = image(bytes(file.photo), format: "svg", width: 6cm, height: 6cm, fit: "contain")
  grid(columns: (1fr, auto), column-gutter: 1.5em, facts, photo)
}

#for (title, entries) in file.lists {
  heading(title)
  list(..entries)
}

#for part in file.tables {
  heading(part.title)
  if part.note != "" { block(sticky: part.rows != (), text(fill: muted, part.note)) }
  if part.rows != () {
    set text(size: 8pt)
    set table.cell(breakable: false)
    table(
      columns: part.widths.map(width => width * 1fr),
      align: (x, y) => if part.numeric.at(x) { right } else { left },
      table.header(..part.labels.map(strong)),
      ..part.rows.flatten(),
    )
  }
}
