// How the PDF report looks. pdf.py appends the document, as calls of these functions.
// Typst searches the rules in force for every piece of text, so each rule is set only where it is needed.
#let sans = "Noto Sans JP"
#let serif = "Noto Serif JP"
#let line-height = 0.733em // of a line in `sans`, which Typst measures from the baseline to the top of a capital
#let rule = 0.15mm + luma(100)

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
  show math.equation: set text(font: ("New Computer Modern Math", serif))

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
      show outline.entry.where(level: 1): set block(above: 1.3em)
      show outline.entry.where(level: 1): set text(font: sans)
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

#let headed(level, words) = {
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
  heading(level: level, words)
}

// A paragraph that stays on the page with what follows it.
#let lead(body) = block(sticky: true, par(body))

// A short list stays on one page.
#let listed(..items) = block(breakable: items.pos().len() > 9, enum(indent: 1mm, spacing: 0.9em, ..items))

#let prominent(body) = block(width: 100%, stroke: 0.4mm, inset: (x: 4mm, y: 3mm), text(11pt, font: sans, body))

#let caption(words) = align(center, text(8.5pt, font: sans, words))

// For some columns side by side: the rules between them, and for each a function that puts a text in it.
#let ruled(widths, aligns, padding) = {
  let (whole, start, rules, putters) = (widths.sum(), 0mm, (), ())
  for (width, side) in widths.zip(aligns) {
    if start > 0mm { rules += (curve.move((start, 0%)), curve.line((start, 100%))) }
    let after = whole - start - width
    let shift = if side == left { start + padding } else if side == right { -after - padding } else { (start - after) / 2 }
    putters.push(place.with(side + horizon, dx: shift))
    start += width
  }
  (place(top + left, curve(stroke: rule, ..rules)), putters)
}

// Cells side by side, each one line of text, as one cell that looks the same. Typst lays out each cell of a table
// twice, to measure it and to set it, but what lies in a block of fixed height only once.
#let joined(widths, aligns, inset, texts) = {
  let (rules, putters) = ruled(widths, aligns, inset.x)
  let placed = for (put, words) in putters.zip(texts) { put(words) }
  table.cell(colspan: texts.len(), inset: 0pt, rules + block(width: 100%, height: line-height + 2 * inset.y, placed))
}

// Among the cells, a number stands for a cell of no width that holds so many rows on one page, and an array for cells
// that are joined: the first one's column, then their texts.
#let tabled(words, widths, aligns, size, padding, short, leads, total, headings, cells) = block(
  width: 100%, above: 4mm, below: 4mm, breakable: not short, sticky: leads,
  {
    if words != "" { block(width: 100%, sticky: true, below: 2mm, caption(words)) }
    set text(size, font: sans)
    set par(leading: 0.5em)
    set table.cell(breakable: false)
    let inset = (x: padding, y: 0.45em)
    let holder(rows) = table.cell(rowspan: rows, stroke: none, fill: none, inset: 0pt, [])
    let cell(item) = if type(item) == int { holder(item) } else if type(item) == array {
      let (first, ..texts) = item
      joined(widths.slice(first, count: texts.len()), aligns.slice(first, count: texts.len()), inset, texts)
    } else { item }
    align(center, table(
      columns: (0mm, ..widths),
      inset: inset,
      stroke: rule,
      align: (left, ..aligns).map(side => side + horizon),
      fill: (x, y) => if y == 0 { rgb("#eef0f3") } else if y == total { rgb("#f6f7f9") },
      table.header(holder(1), ..headings.map(table.cell.with(align: center + horizon))),
      ..cells.map(cell),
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

#let named(size, body) = note(size, par(leading: 0.35em, body))

// A line of working: its name, its formula and any reference. A stack lays each out once, where a grid would twice.
#let worked(widths, name, formula, reference) = stack(
  dir: ltr,
  align(horizon, block(width: widths.at(0), inset: (x: 1.5mm), name)),
  align(horizon, block(width: widths.at(1), formula)),
  ..if reference != none { (align(horizon, block(width: widths.at(2), align(right, reference))),) },
)

// Each run of lines stays on one page.
#let working(widths, runs) = block(width: 100%, above: 2.5mm, below: 3mm, for lines in runs {
  let rows = lines.map(parts => worked(widths, ..parts))
  block(breakable: false, spacing: 0pt, inset: (y: 1.05mm), stack(spacing: 2.1mm, ..rows))
})

// A row with a fraction in it, which takes its full height in the line.
#let tall(formula) = text(top-edge: "bounds", bottom-edge: "bounds", formula)
