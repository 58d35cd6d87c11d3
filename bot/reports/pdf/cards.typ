// Invitation cards, two to a page. Every word arrives as data, so none is read as markup.
#let doc = json(bytes(sys.inputs.document))
#set document(title: doc.title)
#set page(paper: "a4", margin: 0mm)
#set text(font: "Noto Sans CJK SC", size: 13pt)
#show "’": "'" // the font's own is as wide as a Chinese character

#let card(it) = block(width: 100%, height: 148mm, inset: (x: 15mm, y: 12mm), breakable: false, stroke: (bottom: (thickness: 0.4pt, dash: "dashed")), {
  set text(font: "Noto Sans CJK " + it.script)
  grid(columns: (1fr, auto), gutter: 1em, strong(it.clinic), strong(it.phone))
  line(length: 100%, stroke: 0.4pt)
  text(size: 18pt, strong(it.heading))
  parbreak()
  [#strong(it.holder) · #it.role]
  v(2mm)
  grid(
    columns: (..it.codes.map(_ => 48mm), 1fr),
    gutter: 5mm,
    ..it.codes.map(((label, svg, _)) => align(center, stack(
      spacing: 1mm, image(bytes(svg), format: "svg", alt: label, width: 48mm), strong(label),
    ))),
    pad(top: 5mm, enum(spacing: 1em, ..it.steps)),
  )
  for (_, _, address) in it.codes { text(size: 9pt, address); linebreak() }
  [#it.until \ #strong(it.emergency)]
  if sys.inputs.warning != "" and it.holder.contains("[U+") { text(size: 9pt, " " + sys.inputs.warning) }
})
#grid(..doc.cards.map(card))
