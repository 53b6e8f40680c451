export { $batch } from './batch';
export { $collect } from './collect';
export { $count } from './count';
export { $lookaround, type LookaroundSettings } from './lookaround';
export { $reduce } from './reduce';
export { $sort, type SortSettings } from './sort';
export { $window, type WindowSettings } from './window';
