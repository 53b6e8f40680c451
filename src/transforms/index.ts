export { $filter } from './basic/filter';
export { $map, $map as $transform } from './basic/map';
export { $pass } from './basic/pass';
export { $sample, type SampleSettings } from './basic/sample';
export { $take } from './basic/take';
export { $watch } from './basic/watch';
export { $collect } from './gather/collect';
export { $as_line } from './text/as-line';
