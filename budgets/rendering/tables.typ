// Tables whose figures align on the decimal point, and whose headers repeat on every page.
#import "style.typ": *
#import "text.typ": rich

#let SIZE = 9.5pt
#let GAP = 5pt
// A table of up to so many rows is kept on one page, unless it is tall.
#let FEW-ROWS = 12

#let widest(parts) = calc.max(0pt, ..parts.dedup().map(part => measure(text(size: SIZE, part)).width))

// For each column of figures, the widths before and after the point.
#let figure-widths(columns, rows) = for (x, column) in columns.enumerate() {
  (if column.kind == "figure" { (0, 1).map(side => widest(rows.map(row => row.at(x).at(side)))) },)
}

// What cannot break runs off the page if it is too tall. This much text fits a page at its full width.
// A cell may be narrow, and so has a lower limit.
#let is-short(data, most: 1200) = {
  let text = json.encode(data, pretty: false)
  text.len() < most and text.matches("\\n").len() < 12
}


#let show-table(it) = layout(room => {
  let rows = it.rows.filter(row => "cells" in row).map(row => row.cells)
  if it.total != none { rows.push(it.total) }
  let widths = figure-widths(it.columns, rows)
  // Figures cannot wrap, so very long ones make the whole table smaller.
  let titles = it.columns.map(column => measure(text(size: SIZE * 0.92, rich(column.title))).width)
  let natural(x) = calc.max(titles.at(x), widest(rows.map(row => rich(row.at(x)))))
  let narrow(x) = calc.min(natural(x), 0.11 * room.width) + 2 * GAP + 1pt
  let needed = it.columns.enumerate().map(((x, column)) => if column.kind == "figure" {
    calc.max(widths.at(x).sum(), titles.at(x)) + 2 * GAP
  } else if column.kind == "text" { narrow(x) } else if column.kind == "centred" {
    calc.min(natural(x), 0.24 * room.width) + 2 * GAP + 1pt
  } else { 0pt })
  // Columns of prose share what is left, and each keeps room to wrap in.
  let prose = it.columns.filter(column => column.kind == "prose").len()
  let shrink = calc.min(1, calc.clamp(1 - 0.1 * prose, 0.5, 0.86) * room.width / (needed.sum() + 1pt))
  let shown(cell, sides) = if sides == none { rich(cell) } else {
    // Room that is set aside keeps the figure in one piece for whoever copies it.
    let (before, after) = cell.map(part => measure(text(size: SIZE, part)).width)
    box(inset: (left: (sides.at(0) - before) * shrink), width: (sides.sum() + 1pt) * shrink, align(left, cell.join()))
  }
  let cells(row) = {
    let breakable = not (is-short(row, most: 200) or row.all(cell => is-short(cell, most: 200)))
    row.zip(widths).map(pair => table.cell(breakable: breakable, shown(..pair)))
  }
  let width(x, column) = if column.kind == "prose" { 1fr } else if column.kind == "figure" { auto } else { needed.at(x) * shrink }

  set text(size: SIZE * shrink)
  set par(leading: 0.45em)
  let whole = table(
    columns: it.columns.enumerate().map(pair => width(..pair)),
    align: it.columns.map(column => if column.kind in ("prose", "text") { left } else { center }),
    inset: (x: GAP * shrink, y: 4.5pt),
    stroke: none,
    table.header(
      table.hline(stroke: 0.8pt + ink),
      ..it.columns.map(column => table.cell(inset: (y: 5pt), text(size: 0.92em, rich(column.title)))),
      table.hline(stroke: 0.5pt + ink),
    ),
    ..for row in it.rows {
      if "cells" in row { cells(row.cells) } else {
        let title = table.cell(colspan: it.columns.len(), fill: tint, inset: (y: 5pt), rich(row.group))
        (if is-short(row, most: 400) { table.header(level: 2, title) } else { title },)
      }
    },
    ..if it.total != none {
      (table.footer(repeat: false, table.hline(stroke: 0.5pt + ink), ..cells(it.total)),)
    },
    table.hline(stroke: 0.8pt + ink),
  )
  let is-small = it.rows.len() <= FEW-ROWS and measure(whole, width: room.width).height < 0.6 * room.height
  block(width: 100%, breakable: not is-small, whole)
})
