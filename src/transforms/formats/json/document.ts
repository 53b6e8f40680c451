import type { TextReader } from '../reading/decoded';
import { LineFinder } from '../reading/line-ends';
import type { Batcher } from './batcher';
import { Elements } from './elements';
import { Grammar } from './grammar';
import { cutShort, notJson, PARSE_JSON_LIST } from './list-errors';
import { PathFinder } from './path';
import type { Values } from './values';

/** Reads the list at the end of a path, and checks all that stands around it. */
export class Document implements TextReader {
  readonly needsNoLines = true;
  private readonly lines = new LineFinder();
  private readonly finder: PathFinder;
  private readonly grammar: Grammar;
  private readonly elements: Elements;
  private isBlank = true;

  constructor(keys: readonly string[], values: Values, limit: number, batcher: Batcher | undefined) {
    this.finder = new PathFinder(PARSE_JSON_LIST, keys, (index) => this.lines.at(index));
    this.grammar = new Grammar(this.finder);
    this.elements = new Elements(values, this.lines, limit, batcher);
  }

  get line(): number {
    return this.lines.at(Infinity);
  }

  write(text: string): void {
    this.lines.turnTo(text);
    this.isBlank &&= !/[^ \t\r\n]/.test(text);
    for (let at = 0; at < text.length;) {
      at = this.isInList ? this.elements.read(text, at) : this.readAround(text, at);
    }
  }

  end(): void {
    // A last line end starts no new line.
    const line = this.lines.last;
    if (this.isBlank)
      throw notJson(line, 'ends the input, which is empty', 'A list of nothing is written [].');
    if (this.isInList) throw this.elements.unfinished(line);
    if (this.grammar.endsInLoneWord) this.write(' ');
    if (!this.grammar.isComplete) throw cutShort(line, 'before all its brackets and quotes are closed');
    if (!this.finder.isFound) throw this.finder.missing();
  }

  private get isInList(): boolean {
    return this.finder.isFound && !this.elements.isClosed;
  }

  private readAround(text: string, from: number): number {
    const { grammar } = this;
    const at = grammar.read(text, from);
    if (grammar.problem === undefined) return at + 1;
    const line = this.lines.at(at);
    if (!grammar.isComplete) throw notJson(line, grammar.problem);
    throw notJson(
      line,
      `has text after the end of the JSON: it ${grammar.problem}`,
      'For a value on each line, use $parse_json_lines.',
    );
  }
}
