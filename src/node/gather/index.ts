export { $flat_map, type Inner } from './flat-map';
export { $sort, type SortSettings } from './sort';
