- title: Messages
  singular: Message
  transactionTypes: [864]
  rows: messages
  columns:
    Reference: MIT01
    Subject: &subject first(MIT02, BMG02)
    From: first(N1[FR]02, ../N1[FR]02)
    Date: &date first(DTM02)
    Lines: count(lines)
  sheet:
    Message:
      layout: fields
      columns:
        Subject: *subject
        Purpose: { path: BMG01, describe: true }
        Date: *date
    Parties:
      each: [../parties, parties]
      columns:
        Role: { path: N101, describe: true }
        Name: N102
        ID: N104
        Contact: join(", ", PER#1/02, PER#1/04)
    Text:
      layout: text
      each: lines
      columns:
        Line: MSG01
