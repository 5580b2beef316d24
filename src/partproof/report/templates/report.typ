#let report = json("report.json")
#let (soft, rule, wash) = (rgb("#59636f"), rgb("#d5dae0"), rgb("#f1f4f6"))
#let tones = (
  pass: rgb("#17703f"), fail: rgb("#b3261e"), error: rgb("#b3261e"), inconclusive: rgb("#965a00"),
  partial: rgb("#4a5a70"), information: rgb("#4a5a70"),
)

#let small(body) = text(size: 7pt, fill: soft, weight: "regular", body)
// A name with no spaces in it would run out of its column.
#let unbroken = regex("\S{34}")
#let breakable(words) = words.replace(unbroken, found => found.text + "\u{200b}")
#let badge(words, tone) = box(
  fill: tones.at(tone).lighten(90%), stroke: 0.5pt + tones.at(tone), radius: 2pt, inset: (x: 3.5pt), outset: (y: 2.5pt),
  text(size: 7pt, weight: "bold", fill: tones.at(tone), words),
)
#let caption(words) = if words != "" { block(above: 11pt, below: 5pt, sticky: true, strong(words)) }

#set document(title: report.title, date: none)
#set text(font: "DejaVu Sans", size: 8pt, fill: rgb("#1b2129"), lang: "en")
#set par(leading: 0.55em, spacing: 0.9em)
#set page(
  paper: "a4",
  margin: (left: 22mm, right: 16mm, y: 20mm),
  header: context if counter(page).get().first() > 1 {
    small(report.title) + h(1fr) + badge(report.standing.word, report.standing.tone)
  },
  footer: context small[#report.name, inputs #report.inputs_hash.slice(0, calc.min(12, report.inputs_hash.len())) #h(1fr) Page #counter(page).display("1 of 1", both: true)],
)
#set heading(numbering: "1.1")
#show heading.where(level: 1): it => block(
  width: 100%, above: 20pt, below: 9pt, sticky: true, stroke: (bottom: 1pt), inset: (bottom: 4pt), text(size: 12pt, it),
)
#show heading.where(level: 2): set text(size: 10pt)

#let cell(item) = {
  let words = breakable(item.text)
  if item.tone != "" { badge(words, item.tone) } else if item.link.starts-with("#") {
    link(label(item.link.slice(1)), words)
  } else { words }
  if item.note != "" { linebreak() + small(breakable(item.note)) }
  if item.bar != none {
    let filled = rect(width: 36pt * calc.min(calc.abs(item.bar), 1), height: 2pt, fill: if item.bar < 0 { tones.fail } else { rgb("#5b7fa6") })
    block(above: 3pt, width: 36pt, fill: rule, align(left, filled))
  }
}

#let grid-of(it) = {
  // Numbers keep their width and text takes the rest, unless there are so many columns that all must share.
  let count = it.heads.len()
  let long(place) = it.rows.any(row => row.at(place).text.len() > 60)
  let width(place) = if count > 6 { auto } else if place == it.wide { 2fr } else if long(place) { 1fr } else { auto }
  caption(it.caption)
  block(breakable: it.rows.len() > 8 or long(it.wide), table(
    columns: range(count).map(width),
    align: it.heads.map(head => if head.starts-with(">") { right } else { left }),
    inset: (x: 4pt, y: 3.5pt),
    stroke: (x, y) => (bottom: 0.4pt + rule, top: if it.totals and y == it.rows.len() { 1pt }),
    fill: (x, y) => if y == 0 { wash },
    table.header(..it.heads.map(head => small(strong(head.trim(">", at: start))))),
    ..it.rows.flatten().map(item => table.cell(breakable: item.text.len() + item.note.len() > 1000, cell(item))),
  ))
}

#let pictures(items) = grid(
  columns: (1fr, 1fr), gutter: 8pt,
  ..items.map(item => block(breakable: false, image(item.image, width: 100%) + v(-4pt) + small(item.caption))),
)

#let show-block(it) = if it.kind == "paragraph" {
  par(it.text)
} else if it.kind == "table" {
  grid-of(it)
} else if it.kind == "facts" {
  caption(it.caption)
  grid(columns: (1fr,) * calc.clamp(it.facts.len(), 3, 4), gutter: 8pt, ..it.facts.map(fact => block(breakable: false, {
    small(fact.label) + linebreak() + fact.value
    if fact.note != "" { linebreak() + small(fact.note) }
  })))
} else if it.kind == "bullets" and it.tone != "" {
  let tone = tones.at(it.tone)
  block(width: 100%, fill: tone.lighten(92%), stroke: (left: 3pt + tone), inset: 8pt, {
    text(fill: tone, strong(it.caption))
    list(..it.lines.map(breakable))
  })
} else if it.kind == "bullets" {
  caption(it.caption)
  list(..it.lines)
} else if it.kind == "working" {
  caption("Working")
  let working(step) = {
    text(font: ("DejaVu Serif", "DejaVu Sans"), step.formula + if step.numbers != "" { "\n= " + step.numbers })
    if step.inputs != "" { linebreak() + small(step.inputs) }
  }
  table(
    columns: (1fr, 2.3fr, auto), align: (left, left, right), inset: (x: 4pt, y: 3.5pt), stroke: (x, y) => (bottom: 0.4pt + rule),
    ..it.steps.map(step => (step.name, working(step), strong(step.result))).flatten().map(table.cell.with(breakable: false)),
  )
} else if it.kind == "plots" {
  pictures(it.pictures)
} else if it.kind == "figure" {
  let (first, ..others) = it.pictures.filter(item => item.image != "")
  block(breakable: false, width: 100%, align(center, image(first.image, width: 80%)) + v(-4pt) + small(first.caption))
  pictures(others)
}

#text(size: 17pt, weight: "bold", report.title)
#v(-10pt)
#small(report.name)
#block(width: 100%, fill: tones.at(report.standing.tone), radius: 3pt, inset: 10pt, text(fill: white, {
  text(size: 15pt, weight: "bold", report.standing.word) + linebreak() + report.standing.sentences.join(" ")
}))
#report.opening.map(show-block).join()

#for section in report.sections {
  [#heading(section.title) #label(section.anchor)]
  section.blocks.map(show-block).join()
  for check in section.sections {
    block(above: 17pt, below: 7pt, sticky: true, grid(
      columns: (1fr, auto), column-gutter: 8pt, row-gutter: 5pt,
      [#heading(level: 2, check.title) #label(check.anchor)], badge(check.tone, check.tone), small(check.subtitle),
    ))
    check.blocks.map(show-block).join()
  }
}

#block(above: 16pt, breakable: false, table(
  columns: (auto, 1fr, 0.5fr, 1fr), rows: (auto, 26pt, 26pt), align: horizon, stroke: 0.4pt + soft,
  [], small[Name], small[Date], small[Signature], [Prepared by], [], [], [], [Checked by], [], [], [],
))
