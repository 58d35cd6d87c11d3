// Lays out the outcomes for a meeting. Every word arrives as data, so none is read as markup.
#let doc = json(bytes(sys.inputs.document))
#let grey = rgb("#555555")
#let small(body) = text(size: 6.5pt, fill: grey, body)
// The same as in outcomes.css.
#let shades = (
  better: "#2a7a55", same: "#c3cfd1", worse: "#b3261e",
  grade-0: "#e0eff0", grade-1: "#b9dadd", grade-2: "#8cc0c6", grade-3: "#f3cf94",
  grade-4: "#e3a154", grade-5: "#a34a00", grade-6: "#3a3f41",
)

#set document(title: doc.title)
#set text(size: 8pt, ..(
  "en": (font: "Noto Sans CJK SC", lang: "en", region: "GB"),
  "zh": (font: "Noto Sans CJK SC", lang: "zh", region: "CN"),
  "zh-hant": (font: "Noto Sans CJK TC", lang: "zh", region: "TW"),
).at(doc.language, default: (font: "Noto Sans CJK SC", lang: doc.language)))
#set page(
  paper: "a4",
  margin: (x: 14mm, top: 14mm, bottom: 16mm),
  footer: context small[
    Rehabot · #doc.made #h(1fr)
    #doc.page.replace("{n}", str(here().page())).replace("{all}", str(counter(page).final().first()))
  ],
)
#set par(leading: 0.45em, spacing: 0.7em)
#set table(stroke: (_, _) => (bottom: 0.4pt + rgb("#c8c8c8")), inset: (left: 0pt, right: 8pt, y: 3pt), align: horizon)
#show heading: set text(size: 10.5pt)
#show heading: set block(above: 1.4em, below: 0.5em)
// The Chinese font's apostrophe and dot are a whole character wide.
#show "’": "'"
#show " · ": [ #h(-0.25em)·#h(-0.25em) ]
// A long run of letters may break anywhere rather than leave the page.
#show regex("[!-~]{30,}"): run => run.text.clusters().join(sym.zws)

#let bar(segments) = {
  let is-labelled = segments.any(((.., label)) => label != "")
  block(width: 100%, height: if is-labelled { 13pt } else { 5pt }, below: 3pt, {
    for (start, width, shade, label) in segments {
      let ink = if shade in ("grade-5", "grade-6") { white } else { black }
      place(dx: start * 1%, top, box(
        width: width * 1%, height: 100%, fill: rgb(shades.at(shade)), stroke: 0.5pt + white,
        align(center + horizon, text(fill: ink, label)),
      ))
    }
  })
}

#let spread((lower, median, upper)) = block(width: 22mm, height: 4pt, above: 3pt, fill: rgb("#eef2f2"), {
  place(dx: lower * 1%, top, box(width: (upper - lower) * 1%, height: 100%, fill: rgb("#8cc0c6")))
  place(dx: median * 1% - 0.6pt, top, box(width: 1.2pt, height: 100%, fill: rgb("#0b5560")))
})

#let shown(cell) = {
  if cell.bar != () { bar(cell.bar) }
  cell.text
  if cell.box != none { spread(cell.box) }
  if cell.below != () {
    if cell.text != "" { linebreak() }
    small(cell.below.map(each => box(each.text)).join([#h(1em, weak: true)#sym.zws]))
  }
}

#block(width: 100%, stroke: (bottom: 0.8pt), inset: (bottom: 6pt), {
  grid(columns: (1fr, auto), align: bottom, text(size: 16pt, strong(doc.title)), text(size: 10pt, doc.clinic))
  text(size: 9pt, doc.scope)
})
#if sys.inputs.warning != "" { strong(sys.inputs.warning) }
#doc.nothing

#for section in doc.sections {
  let count = section.headings.len()
  let has-bar(n) = section.rows.any(row => n > 0 and row.cells.len() >= n and row.cells.at(n - 1).bar != ())
  let widths = range(count).map(n => if has-bar(n) { 1fr } else { auto })
  block(breakable: section.rows.len() > 12, above: 1.6em)[
    #heading[#section.title #h(0.5em) #text(size: 8pt, weight: "regular", fill: grey, section.about)]
    #table(
      columns: if 1fr in widths { widths } else { (1fr,) * count },
      table.header(..section.headings.map(small)),
      ..for row in section.rows {
        let (..first, last) = row.cells
        (
          [#strong(row.name) #if row.group != "" [\ #row.group]],
          ..first.map(shown),
          table.cell(colspan: count - row.cells.len(), shown(last)),
        )
      },
    )
    #small(section.notes.join(" "))
  ]
}

#v(1em)
#for note in doc.notes { par(small(note)) }
