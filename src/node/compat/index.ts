export { $merge } from './merge';
export { isa_readonly_stream, isa_writeonly_stream } from './one-sided';
export { $show_table } from './show-table';
