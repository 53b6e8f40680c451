import type { Step } from '../../core/step/protocol';
import { asReader } from '../../core/step/sharing';
import { Batcher } from './json/batcher';
import { Document } from './json/document';
import { badElement, PARSE_JSON_LIST } from './json/list-errors';
import { readPath } from './json/path';
import { readJsonSettings, Values, type JsonSettings } from './json/values';
import { defineParser } from './reading/parser';
import type { Chunk } from './reading/piecewise';
import type { StandardSchema } from './reading/schema';

/** The settings of `$parse_json_list`. */
export interface ParseJsonListSettings extends JsonSettings {
  /** The keys that lead to the list, as a list or as a text such as `'data.items'`. By default it is the whole input. */
  path?: string | readonly (string | number)[];
}

/**
 * Turns chunks of one JSON document into the elements of a list in it, holding one element at a time.
 * @example $parse_json_list({ path: 'data.items' })
 */
export function $parse_json_list<Value>(
  settings: ParseJsonListSettings & { schema: StandardSchema<Value> },
): Step<Chunk, Value>;
export function $parse_json_list<Value = unknown>(settings?: ParseJsonListSettings): Step<Chunk, Value>;
export function $parse_json_list(settings: ParseJsonListSettings = {}): Step<Chunk, unknown> {
  settings = readJsonSettings(PARSE_JSON_LIST, settings, ['path']);
  const { big_integers, schema } = settings;
  const keys = readPath(PARSE_JSON_LIST, settings.path);
  const step = defineParser<unknown>(PARSE_JSON_LIST, settings, (outbox, limit) => {
    const values = new Values(PARSE_JSON_LIST, outbox, big_integers, badElement);
    // An element that a schema refuses needs its own text and line.
    return new Document(keys, values, limit, schema ? undefined : new Batcher(values, limit));
  });
  return asReader(step, $parse_json_list, settings);
}
