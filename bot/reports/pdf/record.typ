// Lays out what record.py gathers. Every word arrives as data, so none is read as markup.
#let doc = json(bytes(sys.inputs.document))
#let grey = rgb("#555555")
#let rule = 0.4pt + rgb("#c8c8c8")
#let margin = (x: 16mm, top: 20mm, bottom: 18mm)
#let runs(parts) = parts.map(((words, is-bold)) => if is-bold { strong(words) } else { words }).join()
#let small(body) = text(size: 7.5pt, fill: grey, body)
#let picture(svg, alt, ..size) = image(bytes(svg), format: "svg", alt: alt, ..size)

#let cited(note) = {
  if note.words == none { super(typographic: false)[\[#note.number\]] } else { footnote(note.words) }
}

#set document(title: doc.title)
#set text(size: 9pt, ..(
  "en": (font: "Noto Sans CJK SC", lang: "en", region: "GB"),
  "zh": (font: "Noto Sans CJK SC", lang: "zh", region: "CN"),
  "zh-hant": (font: "Noto Sans CJK TC", lang: "zh", region: "TW"),
).at(doc.language, default: (font: "Noto Sans CJK SC", lang: doc.language)))
#set page(
  paper: "a4",
  margin: margin,
  header: context if here().page() > 1 {
    grid(columns: (1fr, auto), gutter: 1em, strong(runs(doc.patient)), small(doc.title))
  },
  footer: context small[
    #doc.footer #h(1fr)
    #doc.page.replace("{n}", str(here().page())).replace("{all}", str(counter(page).final().first()))
  ],
)
#set footnote(numbering: "[1]")
#set par(leading: 0.5em, spacing: 0.8em)
#set table(stroke: (_, _) => (bottom: rule), inset: (x: 3pt, y: 3.5pt))
#show heading: set text(size: 11pt)
#show heading: set block(above: 1.6em, below: 0.6em)
#show footnote.entry: set text(size: 7pt, fill: grey)
// The Chinese font's apostrophe and dot are a whole character wide.
#show "’": "'"
#show " · ": [ #h(-0.25em)·#h(-0.25em) ]
// A long run of letters may break anywhere rather than leave the page.
#show regex("[!-~]{30,}"): run => run.text.clusters().join(sym.zws)

#let signature = {
  set text(size: 8pt)
  let blank = line(length: 100%, stroke: 0.5pt)
  grid(
    columns: (auto, 60mm, auto, 35mm), rows: 10mm, column-gutter: 3mm, align: bottom,
    doc.signature.first(), blank, doc.signature.last(), blank,
  )
}
#place(bottom + right, float: true, clearance: 1mm, signature)

#block(width: 100%, stroke: (bottom: 0.8pt), inset: (bottom: 6pt), below: 10pt, {
  set text(size: 10pt)
  if doc.clinic == none { doc.title } else {
    grid(columns: (1fr, auto), gutter: 1em, strong(runs(doc.clinic)), doc.title)
  }
})

#text(size: 16pt, strong(runs(doc.patient)))

#doc.details.map(detail => box(runs(detail))).join([#h(1.2em) ])

#small(runs(doc.made))

#if sys.inputs.warning != "" { strong(sys.inputs.warning) }

#let part(name) = block(above: 1.1em, below: 0.6em, sticky: true, strong(name))

#part(doc.headings.alerts)
#if doc.pressing == () { doc.no_alert } else {
  block(width: 100%, inset: 6pt, stroke: 1pt + rgb("#b00020"), fill: rgb("#fff5f5"))[
    #doc.pressing.map(runs).join(parbreak())
  ]
}

#part(doc.headings.scores)
#doc.nothing

#if doc.summary != () {
  set text(size: 8pt)
  table(
    columns: (47mm, 1fr),
    inset: (x: 3pt, y: 3pt),
    ..for row in doc.summary {
      let aside = text.with(size: 7pt, fill: grey)
      (
        [#strong(row.name) \ #aside(row.given)],
        [#runs(row.said) #if row.worst != none [\ #aside(row.worst)]],
      )
    },
  )
}

#block(height: 0pt) <summary-end>

// The trends shrink to what is left of the page, as long as they stay legible.
#if doc.trends != none {
  context {
    let natural = measure(picture(doc.trends, doc.trends_alt))
    let widest = calc.min(natural.width, page.width - 2 * margin.x)
    let used = locate(<summary-end>).position().y + measure(signature).height
    let room = page.height - margin.bottom - used - 5mm
    let width = calc.min(widest, natural.width * (room / natural.height))
    if width < natural.width * 0.7 { width = widest }
    block(picture(doc.trends, doc.trends_alt, width: width))
  }
}

#if doc.forms != () { pagebreak(weak: true) }

#for form in doc.forms {
  let answers = [
    #heading[#form.name #text(weight: "regular", form.footnotes.map(cited).join())]
    #block(sticky: true)[
      #text(fill: grey, form.given)

      #form.scores.map(runs).join(linebreak())
    ]
    #table(columns: (10mm, 1fr, 1.3fr), ..form.rows.join(default: ()).map(runs))
    #if form.earlier != () {
      small[*#doc.earlier* #h(0.6em) #form.earlier.map(box).join(" · ")]
    }
  ]
  // A form stays on one page unless it nearly fills one.
  context {
    let size = measure(answers, width: page.width - 2 * margin.x)
    block(breakable: size.height > 190mm, above: 1.8em, answers)
  }
  if form.profile != none { picture(form.profile, form.name, width: 85%) }
}

#for listed in doc.lists {
  heading(listed.heading)
  table(
    columns: (58mm, 1fr),
    ..for (sender, said) in listed.rows { (small(runs(sender)), runs(said)) },
  )
}
