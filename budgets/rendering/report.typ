// The frame of every report. All of its text arrives as JSON, and none is ever read as markup.
#import "style.typ": *
#import "blocks.typ": show-block
#import "text.typ": rich

#let report = json(bytes(sys.inputs.report))

#set document(title: report.title, author: report.laboratory, description: report.name)
#for (name, relationship, description) in (
  ("budget", "source", "The budget document"),
  ("result", "data", "The unrounded result"),
  ("control", "data", "The report's number, names, dates and fingerprint"),
) {
  if name in sys.inputs {
    pdf.attach(
      name + ".json",
      bytes(sys.inputs.at(name)),
      relationship: relationship,
      mime-type: "application/json",
      description: description,
    )
  }
}

// Without ligatures, text that is copied or searched for is the text that was typed.
#set text(font: text-fonts, size: 10.5pt, fill: ink, lang: "en", ligatures: false)
#set par(leading: 0.55em, spacing: 0.9em)
#show math.equation: set text(font: math-fonts)
// The font's own small figures are too small to tell 10⁻⁶ from 10⁻⁸.
#set sub(typographic: false, size: 0.72em)
#show regex("[⁻⁰¹²³⁴-⁹]+"): set text(size: 1.2em, baseline: 0.08em)
#set heading(numbering: "1.1")
#show heading.where(level: 3): set heading(numbering: none)
#show heading: set text(size: 10.5pt, weight: "semibold", fill: accent)
#show heading: set block(above: 1.6em, below: 0.8em)
#show heading.where(level: 1): set text(size: 12.5pt)
#show figure.caption: set text(size: 9pt, fill: muted)

#let mark-colour = if report.draft { second } else { accent }
#let mark = box(
  stroke: 0.8pt + mark-colour,
  inset: (x: 6pt, y: 4pt),
  text(fill: mark-colour, weight: "bold", size: 10pt, report.mark),
)

// As large as fits into 40 mm × 16 mm.
#let logo() = context {
  let sized = image.with(bytes(report.logo), format: "png", alt: "The laboratory's logo")
  if measure(sized(height: 16mm)).width > 40mm { sized(width: 40mm) } else { sized(height: 16mm) }
}

#set page(
  paper: report.paper,
  flipped: report.at("landscape", default: false),
  margin: (x: 22mm, top: 26mm, bottom: 24mm),
  header: context {
    set text(size: 8.5pt, fill: muted)
    let running = if here().page() > 1 { report.header }
    grid(columns: (1fr, auto), column-gutter: 1em, align: horizon, running, mark)
  },
  footer: context {
    set text(size: 8.5pt, fill: muted)
    grid(
      columns: (1fr, auto),
      column-gutter: 1em,
      inset: (top: 6pt),
      grid.hline(stroke: hairline),
      report.footer, [page #here().page() of #counter(page).final().first()],
    )
  },
)

#grid(
  columns: (3fr, 2fr),
  column-gutter: 1.5em,
  align: (left + horizon, right + horizon),
  {
    let name = text(size: 14pt, weight: "semibold", rich(report.laboratory))
    if report.logo == () { name } else {
      grid(columns: (auto, 1fr), column-gutter: 1em, logo(), name)
    }
  },
  text(size: 9pt, fill: muted, {
    rich(report.address)
    if report.accreditation != "" { parbreak() + [Accreditation: ] + rich(report.accreditation) }
  }),
)
#line(length: 100%, stroke: 1pt + accent)
#block(above: 1.6em, below: 0.9em, text(size: 11pt, fill: accent, report.name))
#block(below: 1.8em, text(size: 19pt, weight: "semibold", rich(report.title)))

// The end mark must not stand alone on a page.
#for item in report.blocks.slice(0, -1) { show-block(item) }
#block(above: 1.6em, sticky: true, show-block(report.blocks.last()))
#block(above: 1.6em, grid(
  columns: (1fr, auto, 1fr),
  column-gutter: 1em,
  align: horizon,
  line(length: 100%, stroke: hairline),
  text(size: 9pt, fill: muted)[End of report],
  line(length: 100%, stroke: hairline),
))
