// How each kind of block in `blocks.py` looks.
#import "style.typ": *
#import "equations.typ": show-equation, show-formula
#import "tables.typ": is-short, show-table
#import "text.typ": rich

#let show-statement(it) = block(
  width: 100%,
  above: 1.2em,
  fill: tint,
  stroke: (left: 2pt + accent),
  inset: (x: 12pt, y: 11pt),
  breakable: not is-short(it),
  sticky: it.with_next,
  {
    if it.label != "" { par(text(fill: muted, rich(it.label))) }
    par(spacing: 1.1em, text(size: 16pt, rich(it.text)))
    par(text(size: 9.5pt, rich(it.note)))
  },
)

#let show-facts(it) = if it.pairs != () { block(spacing: 1.2em, breakable: not is-short(it), grid(
  columns: (46mm, 1fr),
  column-gutter: 1em,
  row-gutter: 0.65em,
  ..for (label, value) in it.pairs { (text(fill: muted, rich(label)), rich(value)) },
)) }

#let show-panel(it) = block(spacing: 1.4em, stroke: (y: hairline), inset: (y: 8pt), grid(
  columns: it.cells.map(_ => 1fr),
  column-gutter: 1em,
  row-gutter: 0.6em,
  ..it.cells.map(cell => text(size: 9pt, fill: muted, rich(cell.at(0)))),
  ..it.cells.map(cell => text(weight: "semibold", top-edge: 0.75em, rich(cell.at(1)))),
  ..it.cells.map(cell => text(size: 9pt, rich(cell.at(2)))),
))

#let show-fingerprint(it) = block(sticky: true, grid(
  columns: (auto, 1fr),
  column-gutter: 1em,
  align: bottom,
  text(fill: muted)[Fingerprint], text(font: "DejaVu Sans Mono", size: 8.5pt, it.digest),
))

#let show-chart(it) = block(width: 100%, spacing: 1.6em, figure(
  image(bytes(it.svg), format: "svg", width: 92%, alt: it.description),
  caption: rich(it.caption),
))

#let show-findings(it) = for finding in it.findings {
  let colour = (serious: rgb("#a32020"), warning: second, info: muted).at(finding.severity)
  let severity = (serious: [Serious], warning: [Warning], info: [Note]).at(finding.severity)
  block(spacing: 1.2em, breakable: not is-short(finding), grid(
    columns: (18mm, 1fr),
    text(fill: colour, weight: "semibold", severity),
    {
      rich(finding.message)
      if finding.clause != "" { text(fill: muted)[ (#rich(finding.clause))] }
      if finding.remedy != "" { linebreak() + emph[Remedy: ] + rich(finding.remedy) }
      for reason in finding.justifications {
        block(above: 0.8em, stroke: (left: 1pt + accent), inset: (left: 8pt, y: 2pt), {
          text(fill: accent)[Justification by #rich(reason.author)] + linebreak() + rich(reason.text)
        })
      }
    },
  ))
}

#let kinds = (
  heading: it => heading(level: it.level, rich(it.text)),
  paragraph: it => par(rich(it.text)),
  statement: show-statement,
  facts: show-facts,
  panel: show-panel,
  fingerprint: show-fingerprint,
  table: show-table,
  chart: show-chart,
  equation: show-equation,
  formula: show-formula,
  findings: show-findings,
)

// `with_next` keeps a short block on the page of what follows it. A statement sees to that itself.
#let show-block(it) = {
  let shown = kinds.at(it.kind)(it)
  let sticks = it.kind != "statement" and it.at("with_next", default: false) and (it.kind == "formula" or is-short(it))
  if sticks { block(sticky: true, spacing: if it.kind == "formula" { 1.3em } else { 0.9em }, shown) } else { shown }
}
