import { envelope } from "./support.js";

export const HEADER = [
  "BHT*0019*00*RUN417*20260302*1415*CH",
  "NM1*41*2*NORTHWIND BILLING*****46*NW01",
  "PER*IC*ORLA QUINCE*TE*5555550142",
  "NM1*40*2*LAKESHORE HEALTH*****46*LS01",
];

export const provider = (level = 1) => [
  `HL*${level}**20*1`,
  "NM1*85*2*JUNIPER FAMILY PRACTICE*****XX*1245319599",
  "N3*400 MILL LANE",
  "N4*SALEM*OR*973011234",
  "REF*EI*931234567",
];

export const subscriber = (level = 2, parent = 1, name = "THISTLE*MARA") => [
  `HL*${level}*${parent}*22*0`,
  "SBR*P*18*GRP7******CI",
  `NM1*IL*1*${name}****MI*LS4410${level}`,
  "N3*77 HERON WAY",
  "N4*EUGENE*OR*97401",
  "DMG*D8*19750614*F",
  "NM1*PR*2*LAKESHORE HEALTH*****PI*LS01",
];

export const claim = (id = "A100", day = "20260210") => [
  `CLM*${id}*180.50***11:B:1*Y*A*Y*Y`,
  "DTP*431*D8*20260201",
  `REF*D9*T${id}`,
  "HI*ABK:M5450*ABF:E119",
  "NM1*82*1*LARKSPUR*IVAN****XX*1679576722",
  "LX*1",
  "SV1*HC:99214:25*130.50*UN*1*11**1:2",
  `DTP*472*D8*${day}`,
  "LX*2",
  "SV1*HC:36415*50.00*UN*1***2",
  `DTP*472*D8*${day}`,
];

/** A valid 837P with one claim, one segment a line. */
export const CLAIM = envelope([...HEADER, ...provider(), ...subscriber(), ...claim()]);

/** A valid 837P with a subscriber for each claim, whose ids are A1, A2 and so on. */
export function claims(count: number) {
  const body = Array.from({ length: count }, (_, at) => [...subscriber(at + 2), ...claim(`A${at + 1}`)]);
  return envelope([...HEADER, ...provider(), ...body.flat()]);
}
