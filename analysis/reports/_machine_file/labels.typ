// A sheet of stickers. Its strings are only ever shown, never read as markup.
#let sheet = json(bytes(sys.inputs.sheet))
#set page(paper: "a4", margin: (x: 0mm, y: 0.4mm))
#set text(font: sheet.fonts, size: 8pt)
#set par(leading: 0.4em, spacing: 0.7em)

#let sticker(one) = block(width: 100%, height: 37mm, inset: (x: 3mm), clip: true, grid(
  columns: (30mm, 1fr), rows: 37mm, align: horizon,
  image(bytes(one.qr), format: "svg", width: 30mm),
  {
    let letters = one.code.clusters()
    let size = if letters.len() > 12 { 8pt } else { 11pt }
    let code = if letters.len() > 18 { letters.chunks(18).map(array.join).join(sym.zws) } else { one.code }
    par(text(size: size, weight: "bold", code))
    par(one.name)
    par(text(size: 6.5pt, sheet.hint))
  },
))
#grid(columns: (70mm,) * 3, ..sheet.labels.map(sticker))
