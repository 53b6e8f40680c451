export { $as_json_line } from './as-json-line';
export { $as_json_list, type JsonListTag } from './as-json-list';
export { $as_line } from './as-line';
export { $as_text } from './as-text';
export { $join } from './join';
export type { Stringify } from './stringifier';
export { $stringify } from './stringify';
