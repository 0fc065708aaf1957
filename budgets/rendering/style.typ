// The look that the other files share. The colours are those of the charts.
#let ink = rgb("#1c2733")
#let accent = rgb("#1f5f8b")
#let second = rgb("#b45f06")
#let muted = rgb("#566472")
#let hairline = 0.4pt + rgb("#c9d1d9")
#let tint = rgb("#f1f5f9")

// Those that are not installed are passed over, and any other font of the system is tried after them.
#let text-fonts = (
  "Libertinus Serif",
  (name: "Noto Naskh Arabic", covers: regex("\\p{Arabic}")),
  "DejaVu Sans",
  "Noto Serif CJK SC",
  "Noto Serif Devanagari",
  "Noto Serif Thai",
)
#let math-fonts = ("New Computer Modern Math", ..text-fonts)
