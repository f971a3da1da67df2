- title: Orders
  singular: Order
  transactionTypes: [850]
  rows: transaction
  columns:
    Order number: BEG03
    Date: BEG05
    Buyer: first(N1[BY]02, N1[BT]02)
    Ship to: first(N1[ST]02, N1[ST]04)
    Lines: count(lineItems)
    # A price per hundred or per thousand, or no price at all, leaves the sum unknown.
    Value of lines: &orderValue
      path: >-
        if(not lineItems[not PO104 or PO105 and PO105 not in (PE, CA, CP, CT, NT, QT, TE, UM, WE)],
        sumOf(lineItems, round(PO102 * PO104, 2)))
      decimals: 2
  sheet:
    Order:
      layout: fields
      columns:
        Date: BEG05
        Purpose: { path: BEG01, describe: true }
        Type: { path: BEG02, describe: true }
        Release: BEG04
        Contract: BEG06
        Contact: &contact join(", ", PER#1/02, PER#1/04)
        Freight: { path: FOB01, describe: true }
    Totals:
      layout: fields
      columns:
        Lines: count(lineItems)
        Value of lines: *orderValue
        Stated total: { path: totals/AMT02, decimals: 2 }
        Currency: CUR02
    Parties: &parties
      each: parties
      columns:
        Role: { path: N101, describe: true }
        Name: join(" ", N102, N201, N202)
        ID: N104
        Address: join(", ", N301, N302, N401, join(" ", N402, N403), N404)
        Contact: *contact
    Lines:
      each: lineItems
      columns:
        Line: PO101
        Item: &item { path: productIds/id, separator: ", " }
        Description: &description join(" ", descriptions/text)
        Quantity: PO102
        Unit: { path: PO103, describe: true }
        Price: { path: PO104, decimals: 2 }
        Price basis: { path: PO105, describe: true }
        Amount:
          path: if(not PO105 or PO105 in (PE, CA, CP, CT, NT, QT, TE, UM, WE), round(PO102 * PO104, 2))
          decimals: 2
    Charges and allowances: &charges
      each: charges
      columns: &charge
        Kind: { path: SAC01, describe: true }
        For: { path: SAC02, describe: true }
        Description: SAC15
        Percent: SAC07
        Amount: { path: SAC05, decimals: 2 }
    Charges and allowances on the lines:
      each: lineItems/charges
      columns:
        Line: PO101
        <<: *charge
    Terms: &terms
      each: ITD
      columns:
        Terms: { path: ITD01, describe: true }
        Description: ITD12
        Discount percent: ITD03
        Discount days: ITD05
        Net days: ITD07
        Due: ITD06
    Dates: &dates
      each: DTM
      columns:
        Event: { path: DTM01, describe: true }
        Date: first(DTM02, DTM06)
    References: &references
      each: REF
      columns:
        Kind: { path: REF01, describe: true }
        Reference: join(" ", REF02, REF03)
    Notes:
      layout: text
      each: [extendedReferences/MSG01, extendedReferences/MTX02]
      columns:
        Line: .

- title: Invoices
  singular: Invoice
  transactionTypes: [810]
  rows: transaction
  columns:
    Invoice number: BIG02
    Date: BIG01
    Order number: BIG04
    From: first(N1[RE]02, N1[RI]02, N1[SE]02, N1[VN]02, N1[SU]02)
    To: first(N1[BT]02, N1[BY]02, N1[ST]02)
    Total: &invoiceTotal { path: TDS01, decimals: 2 }
  totals: [Total]
  sheet:
    Invoice:
      layout: fields
      columns:
        Date: BIG01
        Type: { path: BIG07, describe: true }
        Order number: BIG04
        Order date: BIG03
        Contact: *contact
        Freight: { path: FOB01, describe: true }
    Totals:
      layout: fields
      columns:
        Total: *invoiceTotal
        Currency: CUR02
        Discount if paid early: { path: TDS04, decimals: 2 }
        Total if paid early: { path: TDS03, decimals: 2 }
        Lines: count(lineItems)
    Parties: *parties
    Lines:
      each: lineItems
      columns:
        Line: IT101
        Item: *item
        Description: *description
        Quantity: IT102
        Unit: { path: IT103, describe: true }
        Price: { path: IT104, decimals: 2 }
        Price basis: { path: IT105, describe: true }
        Amount:
          path: if(not IT105 or IT105 in (PE, CA, CP, CT, NT, QT, TE, UM, WE), round(IT102 * IT104, 2))
          decimals: 2
    Charges and allowances: *charges
    Charges and allowances on the lines:
      each: lineItems/charges
      columns:
        Line: IT101
        <<: *charge
    Taxes:
      each: TXI
      columns: &tax
        Tax: { path: TXI01, describe: true }
        Percent: TXI03
        Amount: { path: TXI02, decimals: 2 }
    Taxes on the lines:
      each: lineItems/TXI
      columns:
        Line: IT101
        <<: *tax
    Terms: *terms
    Dates: *dates
    References: *references
    Notes:
      layout: text
      each: [NTE02, extendedReference/MSG01]
      columns:
        Line: .
