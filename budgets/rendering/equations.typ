// Mathematics, built from the layout tree of `labmu.metrology.equations`.
#import "style.typ": muted

// A word too long for its column gets places to break. Scripts without spaces break by their own rules.
#let breakable(words) = {
  words.replace("\t", " ").replace(regex("[^\\s\\p{Thai}\\p{Han}]{25,}"), long => long.text.clusters().join("\u{200b}"))
}

#let glyph(character) = $#symbol(character)$.body

#let formula(node) = {
  let kind = node.kind
  if kind == "row" {
    node.items.map(formula).join()
  } else if kind == "name" and node.text.clusters().len() == 1 {
    glyph(node.text)
  } else if kind == "name" {
    // As a letter, it gets no wider gaps than the letters around it.
    math.class("normal", math.upright(node.text))
  } else if kind == "mean" {
    math.macron(glyph(node.text))
  } else if kind == "number" {
    text(node.text)
  } else if kind == "operator" {
    node.text.clusters().map(glyph).join()
  } else if kind == "function" {
    math.op(node.text)
  } else if kind == "fraction" {
    math.frac(formula(node.numerator), formula(node.denominator))
  } else if kind == "power" {
    math.attach(formula(node.base), t: formula(node.exponent))
  } else if kind == "subscript" {
    math.attach(formula(node.base), b: formula(node.index))
  } else if kind == "root" {
    math.sqrt(formula(node.body))
  } else if kind == "fence" {
    math.lr(glyph(node.open) + formula(node.body) + glyph(node.close))
  } else {
    panic("Unknown node " + kind)
  }
}

#let fits(node, width) = measure(math.equation(block: true, formula(node))).width <= width

// What is wider than the line is written out on one level, where it can break after any operator.
#let unfolded(node, width) = {
  let kind = node.kind
  let bracketed(part) = if part.kind in ("row", "fraction") {
    glyph("(") + unfolded(part, width) + glyph(")")
  } else {
    unfolded(part, width)
  }
  if fits(node, width) {
    formula(node)
  } else if kind == "row" {
    for item in node.items {
      if item.kind == "fraction" and not fits(item, width) { bracketed(item) } else { unfolded(item, width) }
    }
  } else if kind == "fraction" {
    bracketed(node.numerator) + math.class("binary", glyph("/")) + bracketed(node.denominator)
  } else if kind == "power" {
    bracketed(node.base) + if fits(node.exponent, width) {
      math.attach(math.class("closing", sym.zws), t: formula(node.exponent))
    } else {
      math.class("binary", "^") + bracketed(node.exponent)
    }
  } else if kind == "root" {
    glyph("(") + unfolded(node.body, width) + math.attach(glyph(")"), t: [1/2])
  } else if kind == "fence" {
    glyph(node.open) + unfolded(node.body, width) + glyph(node.close)
  } else {
    // Only a name is left, and it is longer than a line.
    box(width: width, text(size: 0.8em, breakable(
      if kind == "subscript" { node.base.text + "_" + node.index.at("text", default: "") } else { node.text },
    )))
  }
}

// A little smaller reads better than unfolded.
#let SMALLEST = 0.72
#let equation-counter = counter("equation")

#let show-equation(it) = {
  equation-counter.step()
  let body = layout(room => {
    let whole = math.equation(block: true, formula(it.tree))
    let shrink = calc.min(1, 0.99 * room.width / measure(whole).width)
    if shrink >= SMALLEST {
      text(size: shrink * 1em, whole)
    } else {
      set text(top-edge: "bounds", bottom-edge: "bounds")
      let lines = math.equation(math.display(unfolded(it.tree, room.width * 0.85)))
      par(hanging-indent: 2em, leading: 0.8em, lines)
    }
  })
  block(spacing: 1.2em, breakable: json.encode(it, pretty: false).len() > 20000, grid(
    columns: (1fr, 2.5em),
    align: (left + horizon, right + horizon),
    body, context equation-counter.display("(1)"),
  ))
}

// A formula in symbols, with its numbers and with its result. A line may break before each of them.
#let show-formula(it) = block(spacing: 1.3em, breakable: false, layout(room => {
  grid(columns: (1fr, auto), column-gutter: 1em, text(size: 9.5pt, breakable(it.title)), text(size: 8.5pt, fill: muted, it.clause))
  set text(top-edge: "bounds", bottom-edge: "bounds")
  let steps = it.steps.map(step => {
    let shown = math.equation(math.display(glyph("=") + unfolded(step, room.width * 0.85)))
    if fits(step, room.width * 0.85) { box(shown) } else { shown }
  })
  let result = if it.result != "" { box(math.equation(glyph("=")) + [ ] + strong(breakable(it.result))) }
  block(above: 0.7em, inset: (left: 1em), par(
    hanging-indent: 2em,
    leading: 0.7em,
    (math.equation(formula(it.symbol)), ..steps, result).join([ ]),
  ))
}))
