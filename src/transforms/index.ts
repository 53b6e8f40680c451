export { $map, $map as $transform } from './basic/map';
export { $take } from './basic/take';
