/** What a terminal shows as one character, or a colour code, whose width is 0. */
export interface Glyph {
  text: string;
  width: number;
  isColour: boolean;
}

// eslint-disable-next-line no-control-regex -- a colour code starts with ESC
const COLOUR = /(\x1b\[[\d;:]*m)/;
// The separators and the marks that turn the direction of writing would also break a row.
const CONTROL = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
const ASCII = /^[ -~]*$/;
const EMOJI = /\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u;
const WITHOUT_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;

/** The segmenter's time is quadratic in the length of its text, so it gets a long one in stretches. */
const STRETCH = 512;

let segmenter: Intl.Segmenter | undefined;
let stringWidth: ((text: string) => number) | undefined;

/** The glyphs of a text. Control characters other than colour codes are spelled out as escapes. */
export function* glyphsOf(text: string): Generator<Glyph> {
  for (const [index, part] of text.split(COLOUR).entries()) {
    if (index % 2 === 1) {
      yield { text: part, width: 0, isColour: true };
      continue;
    }
    const shown = spellOut(part);
    if (ASCII.test(shown)) for (const text of shown) yield { text, width: 1, isColour: false };
    else for (const text of graphemesOf(shown)) yield { text, width: measure(text), isColour: false };
  }
}

/** How many columns of a terminal some glyphs take. */
export function widthOf(glyphs: readonly Glyph[]): number {
  return glyphs.reduce((sum, glyph) => sum + glyph.width, 0);
}

/** Some glyphs as one string. */
export function spell(glyphs: readonly Glyph[]): string {
  return glyphs.map((glyph) => glyph.text).join('');
}

/** A text with its control characters as escapes. */
export function spellOut(text: string): string {
  return text.replace(CONTROL, escaped);
}

function escaped(character: string): string {
  return ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

function* graphemesOf(text: string): Generator<string> {
  segmenter ??= new Intl.Segmenter();
  for (let from = 0; from < text.length;) {
    const stretch = text.slice(from, from + STRETCH);
    const graphemes = Array.from(segmenter.segment(stretch), ({ segment }) => segment);
    // The cut may have split a grapheme, or a surrogate pair in one, so the last two are read again.
    if (from + STRETCH < text.length && graphemes.length > 2) graphemes.length -= 2;
    for (const grapheme of graphemes) from += grapheme.length;
    yield* graphemes;
  }
}

function measure(grapheme: string): number {
  // string-width 4 knows neither the newer emoji nor most combining marks.
  if (EMOJI.test(grapheme)) return 2;
  stringWidth ??= require('string-width') as (text: string) => number;
  return stringWidth(grapheme.normalize().replace(WITHOUT_WIDTH, ''));
}
