// Large, valid, balanced files of made-up people. The same arguments give the same bytes.

export type Kind = "837" | "835" | "834";
export type Damage = (segment: string) => string;

const SURNAMES = ["THISTLE", "QUINCE", "LARKSPUR", "MARIGOLD", "SORREL", "YARROW", "FENNEL", "TANSY"];
const NAMES = ["MARA", "IVAN", "ORLA", "TOBIAS", "NELL", "RAFAEL", "SUNITA"];
const TOWNS = ["SALEM*OR*973011234", "PROVO*UT*846011234", "AKRON*OH*443081234"];
const DIAGNOSES = ["M5450", "E785", "J302", "I10", "R079", "K2100", "F329"];
const PROCEDURES = ["99212", "99214:25", "80053", "36415", "71046", "97140:GP", "J3420"];
const CLAIMS_PER_PROVIDER = 50;

class Dice {
  private state = 417;

  roll(sides: number) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) % sides;
  }

  pick = (from: string[]) => from[this.roll(from.length)];
  number = (digits: number) => String(this.roll(10 ** digits)).padStart(digits, "0");
  person = () => `${this.pick(SURNAMES)}*${this.pick(NAMES)}`;
  day = (year: number) => String(year * 10000 + 101 + 100 * this.roll(12) + this.roll(28));
  address = () => [`N3*${1 + this.roll(9000)} ${this.pick(SURNAMES)} AVENUE`, `N4*${this.pick(TOWNS)}`];
  charges = () => Array.from({ length: 1 + this.roll(6) }, () => 4000 + this.roll(30000));

  npi() {
    const body = `1${this.number(8)}`;
    const weighted = [...`80840${body}`].map((digit, at) => Number(digit) * (at % 2 ? 2 : 1));
    const total = weighted.reduce((sum, value) => sum + (value % 10) + Math.floor(value / 10), 0);
    return body + ((1000 - total) % 10);
  }
}

const dollars = (cents: number) => `${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, "0")}`;
const total = (amounts: number[]) => amounts.reduce((sum, amount) => sum + amount, 0);

function* claims(count: number) {
  const dice = new Dice();
  yield [
    "BHT*0019*00*LOAD*20260302*1415*CH",
    "NM1*41*2*NORTHWIND*****46*NW01",
    "PER*IC**TE*5555550142",
    "NM1*40*2*LAKESHORE*****46*LS01",
  ];
  for (let at = 0, level = 0, provider = 0; at < count; at++) {
    if (at % CLAIMS_PER_PROVIDER === 0) {
      provider = ++level;
      yield [
        `HL*${provider}**20*1`,
        `NM1*85*2*JUNIPER PRACTICE*****XX*${dice.npi()}`,
        ...dice.address(),
        `REF*EI*93${dice.number(7)}`,
      ];
    }
    const isChild = dice.roll(4) === 0;
    const details = [
      ...dice.address(),
      `DMG*D8*${dice.day(isChild ? 2015 : 1960 + dice.roll(40))}*${dice.pick(["F", "M"])}`,
    ];
    yield [`HL*${++level}*${provider}*22*${Number(isChild)}`, `SBR*P*${isChild ? "" : 18}*GR${dice.number(4)}******CI`];
    yield [
      `NM1*IL*1*${dice.person()}****MI*LS${dice.number(8)}`,
      ...(isChild ? [] : details),
      "NM1*PR*2*LAKESHORE HEALTH*****PI*LS01",
    ];
    if (isChild) yield [`HL*${++level}*${level - 1}*23*0`, "PAT*19", `NM1*QC*1*${dice.person()}`, ...details];
    const charges = dice.charges();
    const first = dice.roll(DIAGNOSES.length - 1);
    yield [
      `CLM*A${String(at).padStart(9, "0")}*${dollars(total(charges))}***11:B:1*Y*A*Y*Y`,
      `REF*D9*T${dice.number(9)}`,
    ];
    yield [`HI*ABK:${DIAGNOSES[first]}*ABF:${DIAGNOSES[first + 1]}`, `NM1*82*1*${dice.person()}****XX*${dice.npi()}`];
    const day = dice.day(2025);
    yield charges.flatMap((charge, line) => [
      `LX*${line + 1}`,
      `SV1*HC:${dice.pick(PROCEDURES)}*${dollars(charge)}*UN*1***1:2`,
      `DTP*472*D8*${day}`,
      `REF*6R*${at}-${line + 1}`,
    ]);
  }
}

function* paidClaims(count: number) {
  const dice = new Dice();
  for (let at = 0; at < count; at++) {
    const lines = dice
      .charges()
      .map((charge) => ({ charge, discount: 1 + dice.roll(1900), copay: 1 + dice.roll(1900) }));
    const [charge, discount, copay] = (["charge", "discount", "copay"] as const).map((key) =>
      total(lines.map((line) => line[key])),
    );
    const day = dice.day(2025);
    const segments = [
      `CLP*A${at}*1*${dollars(charge)}*${dollars(charge - discount - copay)}*${dollars(copay)}*12*P${dice.number(9)}*11*1`,
      `NM1*QC*1*${dice.person()}****MI*LS${dice.number(8)}`,
      ...lines.flatMap((line) => [
        `SVC*HC:${dice.pick(PROCEDURES)}*${dollars(line.charge)}*${dollars(line.charge - line.discount - line.copay)}**1`,
        `DTM*472*${day}`,
        `CAS*CO*45*${dollars(line.discount)}`,
        `CAS*PR*3*${dollars(line.copay)}`,
        `AMT*B6*${dollars(line.charge - line.discount)}`,
      ]),
    ];
    yield { paid: charge - discount - copay, segments };
  }
}

function* payments(count: number) {
  const dice = new Dice();
  let paid = 0;
  for (const claim of paidClaims(count)) paid += claim.paid;
  yield [
    `BPR*I*${dollars(paid)}*C*CHK************20260302`,
    "TRN*1*7001*1931234567",
    "N1*PR*LAKESHORE HEALTH",
    ...dice.address(),
  ];
  yield ["PER*BL**TE*5555550142", `N1*PE*JUNIPER PRACTICE*XX*${dice.npi()}`, "LX*1"];
  for (const { segments } of paidClaims(count)) yield segments;
}

function* members(count: number) {
  const dice = new Dice();
  yield ["BGN*00*LOAD*20260302*1415****2", "N1*P5*NORTHWIND MILLS*FI*931234567", "N1*IN*LAKESHORE HEALTH*FI*937654321"];
  for (let at = 0; at < count; at++) {
    yield [
      "INS*Y*18*021*28*A***FT",
      `REF*0F*LS${String(at).padStart(8, "0")}`,
      `REF*1L*GR${dice.number(4)}`,
      `DTP*356*D8*${dice.day(2025)}`,
    ];
    yield [`NM1*IL*1*${dice.person()}****34*900${dice.number(6)}`, "PER*IP**HP*5555550177", ...dice.address()];
    yield [`DMG*D8*${dice.day(1960 + dice.roll(40))}*${dice.pick(["F", "M"])}`];
    yield ["HLT", "DEN", "VIS"]
      .slice(0, 1 + dice.roll(3))
      .flatMap((line) => [`HD*021**${line}**EMP`, "DTP*348*D8*20260401"]);
  }
}

const KINDS = {
  837: { body: claims, header: ["GS*HC", "005010X222A1", "ST*837*0001*005010X222A1"] },
  835: { body: payments, header: ["GS*HP", "005010X221A1", "ST*835*0001"] },
  834: { body: members, header: ["GS*BE", "005010X220A1", "ST*834*0001*005010X220A1"] },
};

/** How many claims, payments or members make about 14 MB. */
export const ITEMS: Record<Kind, number> = { 837: 25_000, 835: 34_000, 834: 52_000 };

/** One transaction, in pieces. */
export function* load(kind: Kind, items: number, damage: Damage = (segment) => segment) {
  const { body, header } = KINDS[kind];
  let text =
    "ISA*00*          *00*          *ZZ*NORTHWIND      *ZZ*LAKESHORE      *260302*1415*^*00501*000000417*0*T*:~";
  text += `${header[0]}*NORTHWIND*LAKESHORE*20260302*1415*417*X*${header[1]}~${header[2]}~`;
  let count = 2;
  for (const segments of body(items)) {
    count += segments.length;
    for (const segment of segments) text += `${damage(segment)}~`;
    if (text.length < 1 << 16) continue;
    yield text;
    text = "";
  }
  yield `${text}SE*${count}*0001~GE*1*417~IEA*1*000000417~`;
}
