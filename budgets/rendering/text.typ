// Text within a line: a string, a styled span, or an array of these.
#import "style.typ": muted
#import "equations.typ": breakable, formula

#let styles = (strong: strong, emph: emph, sub: sub, super: super, muted: text.with(fill: muted, size: 0.92em))

#let rich(it) = {
  if type(it) == str {
    text(breakable(it))
  } else if type(it) == array {
    it.map(rich).join()
  } else if it.kind == "math" {
    math.equation(formula(it.tree))
  } else {
    styles.at(it.kind)(rich(it.body))
  }
}
