export { $chunkify_keep, $chunkify_toss } from './chunkify';
export { $once_after_last, $once_before_first, $once_with_first } from './once';
