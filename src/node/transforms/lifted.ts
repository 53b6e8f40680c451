import * as steps from '../../transforms/with-core';
import { lift } from '../steps/lift';
import type * as signatures from './signatures';

/** Passes every item. */
export const $pass = lift(steps.$pass);

/** Passes no item. */
export const $drop = lift(steps.$drop);

/** Sends `fn(item)` for each item. */
export const $map = lift(steps.$map) as signatures.MapFactory;

/** Keeps the items that `fn` accepts. */
export const $filter = lift(steps.$filter) as signatures.FilterFactory;

/** Calls `fn` with each item, and passes the item on. */
export const $watch = lift(steps.$watch) as signatures.WatchFactory;

/** Passes the first `count` items, and then ends the chain early. */
export const $take = lift(steps.$take);

/** Passes all but the first `count` items. */
export const $skip = lift(steps.$skip);

/** Sends the folded value at the end. */
export const $reduce = lift(steps.$reduce) as signatures.ReduceFactory;

/** Sends one list of all items at the end. */
export const $collect = lift(steps.$collect);

/** Passes the items on, and at the end sends their count or calls `on_end` with it. */
export const $count = lift(steps.$count) as signatures.CountFactory;

/** Sends lists of `size` items. */
export const $batch = lift(steps.$batch);

/** Sends each list's elements. */
export const $spread = lift(steps.$spread) as signatures.SpreadFactory;

/** Sends a moving window over the items, padded at both ends. */
export const $window = lift(steps.$window);

/** Sends each item in a list with its neighbours. */
export const $lookaround = lift(steps.$lookaround);

/** Sends the given values among the items. */
export const $surround = lift(steps.$surround) as signatures.SurroundFactory;

/** Sends joiners before, between and after the items. */
export const $intersperse = lift(steps.$intersperse) as signatures.IntersperseFactory;

/** Sends one string, joined from all items. */
export const $join = lift(steps.$join);

/** Sends the items in order, at the end. */
export const $sort = lift(steps.$sort) as signatures.SortFactory;

/** Keeps each item with probability `p`. */
export const $sample = lift(steps.$sample);

/** Sends the named properties of each item as a list. */
export const $as_list = lift(steps.$as_list);

/** Passes strings, and turns all else into JSON. */
export const $as_text = lift(steps.$as_text);

/** Sends each item as text or bytes with a line feed added. */
export const $as_line = lift(steps.$as_line);

/** Sends each item as JSON, strings too. */
export const $stringify = lift(steps.$stringify);

/** Sends each item as JSON with a line feed added. */
export const $as_json_line = lift(steps.$as_json_line);

/** Sends all items as one JSON list. */
export const $as_json_list = lift(steps.$as_json_list);

/** Sends lists or objects as the lines of a box-drawn table. */
export const $tabulate = lift(steps.$tabulate);

/** Runs engine steps in a loop: an output that `test` accepts goes back to their top. */
export const $recycle = lift(steps.$recycle);

/** Turns bytes into text, without its byte-order mark. */
export const $decode = lift(steps.$decode) as signatures.DecodeFactory;

/** Turns chunks of CSV into rows. */
export const $parse_csv = lift(steps.$parse_csv) as signatures.ParseCsvFactory;

/** Turns objects or lists into lines of CSV. */
export const $as_csv = lift(steps.$as_csv);

/** Turns a hand-kept, tab-separated table into rows. */
export const $split_tsv = lift(steps.$split_tsv) as signatures.SplitTsvFactory;

/** Turns lists into tab-separated lines. */
export const $as_tsv = lift(steps.$as_tsv);

/** Turns chunks of JSON Lines into values. */
export const $parse_json_lines = lift(steps.$parse_json_lines) as signatures.ParseJsonLinesFactory;

/** Hands the datoms that match to `fn`, and passes the rest. */
export const $on_datom = lift(steps.$on_datom);

/** Fails if the regions of the datoms are not balanced. */
export const $validate_regions = lift(steps.$validate_regions);
