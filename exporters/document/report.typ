// How the PDF report looks. pdf.py appends the document, as calls of these functions.
#let sans = "Noto Sans JP"
#let serif = "Noto Serif JP"

// A word too long for a line, which may then break between any two letters.
#let snapped(word) = word.clusters().map(box).join()

#let verdict(status, words) = {
  let (ink, ground) = (
    passed: (rgb("#14632f"), none),
    failed: (white, rgb("#b3261e")),
    not-checked: (black, rgb("#ffd866")),
  ).at(status)
  box(fill: ground, inset: (x: 0.2em), outset: (y: 0.2em), text(font: sans, fill: ink, words))
}

#let report(language: "ja", name: "", head: "", title: [], subtitle: [], facts: (), contents: "", depth: 3, paper: (:), body) = {
  set document(title: name)
  set text(font: (serif, sans), size: 9.5pt, lang: language, hyphenate: false, overhang: false, cjk-latin-spacing: none)
  set par(leading: 0.7em, spacing: 0.9em, linebreaks: "simple")
  set page(..paper)
  set enum(indent: 1mm, spacing: 0.9em)
  set table(stroke: 0.15mm + luma(100))
  show math.equation: set text(font: ("New Computer Modern Math", serif))
  show heading: set text(font: sans, weight: "regular")
  show heading.where(level: 1): it => block(
    width: 100%, above: 9mm, below: 4mm, inset: (bottom: 2mm), stroke: (bottom: 0.5mm), sticky: true,
    text(13pt, it.body),
  )
  show heading.where(level: 2): it => block(
    above: 7mm, below: 3.5mm, inset: (left: 3mm, y: 0.8mm), stroke: (left: 1.2mm + rgb("#667")), sticky: true,
    text(11pt, it.body),
  )
  show heading.where(level: 3): set text(10pt)
  show heading.where(level: 3): set block(above: 6mm, below: 3mm)
  show heading.where(level: 4): set block(above: 4.5mm, below: 2.5mm)
  show outline.entry.where(level: 1): set block(above: 1.3em)
  show outline.entry.where(level: 1): set text(font: sans)

  let stated = {
    set text(9pt, font: sans)
    grid(columns: (26mm, 1fr), inset: (y: if contents == none { 1.3mm } else { 2mm }), stroke: (bottom: 0.1mm + luma(160)), ..facts)
  }
  if contents != none {
    page({
      set text(font: sans)
      v(2fr)
      align(center, {
        block(width: 100%, inset: (y: 8mm), stroke: (y: 0.5mm), text(24pt, tracking: 0.08em, title))
        v(6mm)
        text(15pt, subtitle)
      })
      v(3fr)
      stated
      v(1fr)
    })
  }

  set page(
    header-ascent: 4mm,
    footer-descent: 5mm,
    header: block(width: 100%, inset: (bottom: 1.5mm), stroke: (bottom: 0.1mm), text(7.5pt, font: sans, head)),
  )
  if contents != none {
    page(numbering: "i", {
      counter(page).update(1)
      block(below: 6mm, text(13pt, font: sans, contents))
      outline(title: none, depth: depth, indent: 5mm)
    })
  }
  set page(numbering: "1", footer: context align(center, text(8.5pt, counter(page).display("1 / 1", both: true))))
  counter(page).update(1)
  if contents == none {
    block(below: 4mm, text(16pt, font: sans, title + h(1em) + text(11pt, subtitle)))
    stated
  }
  body
}

// A paragraph that stays on the page with what follows it.
#let lead(body) = block(sticky: true, par(body))

// A short list stays on one page.
#let listed(..items) = block(breakable: items.pos().len() > 9, enum(..items))

// A number among a table's cells stands for a cell of no width that holds so many rows on one page.
#let held(cells, cell) = cells.map(item => if type(item) == int {
  cell(rowspan: item, breakable: false, stroke: none, fill: none, inset: 0pt, [])
} else { item })

#let prominent(body) = block(width: 100%, stroke: 0.4mm, inset: (x: 4mm, y: 3mm), text(11pt, font: sans, body))

#let caption(words) = align(center, text(8.5pt, font: sans, words))

#let tabled(words, widths, aligns, size, padding, short, leads, total, headings, cells) = block(
  width: 100%, above: 4mm, below: 4mm, breakable: not short, sticky: leads,
  {
    if words != "" { block(width: 100%, sticky: true, below: 2mm, caption(words)) }
    set text(size, font: sans)
    set par(leading: 0.5em)
    set table.cell(breakable: false)
    align(center, table(
      columns: (0mm, ..widths),
      inset: (x: padding, y: 0.45em),
      align: (x, y) => horizon + if y == 0 { center } else { aligns.at(x - 1) },
      fill: (x, y) => if y == 0 { rgb("#eef0f3") } else if y == total { rgb("#f6f7f9") },
      table.header(..held((1, ..headings), table.cell)),
      ..held(cells, table.cell),
    ))
  },
)

#let figured(words, gap, rows) = block(width: 100%, above: 4mm, below: 4mm, breakable: rows.len() > 1, {
  for row in rows {
    block(width: 100%, sticky: true, below: 2.5mm, align(center, grid(
      columns: row.len(), column-gutter: gap, align: bottom, ..row,
    )))
  }
  caption(words)
})

#let note(size, body) = text(size, font: sans, fill: luma(50), body)

#let named(size, body) = pad(x: 1.5mm, note(size, par(leading: 0.35em, body)))

#let working(widths, cells) = block(above: 2.5mm, below: 3mm, {
  set par(leading: 0.7em)
  set grid.cell(breakable: false)
  let aligns = (left, left, left, right).map(side => side + horizon)
  grid(columns: (0mm, ..widths), inset: (y: 1.05mm), align: aligns, ..held(cells, grid.cell))
})

// A row with a fraction in it, which takes its full height in the line.
#let tall(formula) = text(top-edge: "bounds", bottom-edge: "bounds", formula)
