import { textOfCodes } from './bytes';
import type { BadBytes, Codec } from './codec';
import { BAD, LEAD, type Index } from './indexes';

/** An encoding in which each character is looked up by its one, two or three bytes. */
export class TableCodec implements Codec {
  bad?: BadBytes;
  /** The bytes of an unfinished character, the last in the lowest place. */
  private lead = 0;

  constructor(
    private readonly index: Index,
    private readonly replaces: boolean,
  ) {}

  get isAtRest(): boolean {
    return this.lead === 0;
  }

  decode(bytes: Uint8Array): string {
    const { singles, entryOf } = this.index;
    const units = new Uint16Array(bytes.length + 1);
    let { lead } = this;
    let length = 0;
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      const key = (lead << 8) | byte;
      const entry = lead === 0 ? singles[byte] : entryOf(key);
      if (entry === LEAD) {
        lead = key;
        continue;
      }
      if (entry === BAD && !this.replaces) {
        this.refuse(key, at + 1);
        break;
      }
      units[length++] = entry;
      if (entry >>> 16 !== 0) units[length++] = entry >>> 16;
      // A cut character must not swallow the delimiter or line end after it.
      else if (entry === BAD && byte < 0x80) units[length++] = byte;
      lead = 0;
    }
    this.lead = lead;
    return textOfCodes(units.subarray(0, length));
  }

  flush(): string {
    const { lead } = this;
    this.lead = 0;
    if (lead !== 0 && !this.replaces) this.refuse(lead, 0);
    return lead !== 0 && this.replaces ? '\ufffd' : '';
  }

  private refuse(key: number, end: number): void {
    const count = key > 0xffff ? 3 : key > 0xff ? 2 : 1;
    this.bad = { byte: key >> (8 * (count - 1)), index: end - count };
  }
}
