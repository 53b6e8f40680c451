export { $on_datom } from './on-datom';
export { $validate_regions } from './validate-regions';
