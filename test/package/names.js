const words = (text) => text.trim().split(/\s+/);

const transforms = words(`
  $pass $drop $map $transform $filter $watch $take $skip $reduce $collect $count $batch $spread $window
  $lookaround $surround $intersperse $join $sort $sample $as_list $as_text $as_line $stringify $as_json_line
  $as_json_list $tabulate $recycle $decode $split $parse_csv $as_csv $split_tsv $as_tsv $parse_json_lines
  $on_datom $validate_regions`);

const shell = words(`
  $ remit $async remit_async $on_first $on_last $on_start $on_stop NULL send end new_stream define_kind
  run $bridge $tap $select PASS DROP $lockstep $through on_finish tap describe
  isa_stream isa_readable_stream isa_writable_stream isa_duplex_stream
  $show $benchmark $stop_time $read_file $throttle_items $throttle_bytes $encode`);

const engine = words(`$ remit $async remit_async pull $drain new_value_source new_push_source symbols NULL`);

const datom = words(`
  DATOM Datom Dataclass Cupofdatom VNR XE new_xemitter
  new_datom new_single_datom new_open_datom new_close_datom new_system_datom new_fresh_datom new_text_datom
  new_end_datom new_warning freeze thaw lets set unset stamp unstamp
  is_datom is_system is_stamped is_fresh is_dirty select`);

/** The public names of each entry point. */
module.exports = {
  steamduct: [...shell, ...transforms].sort(),
  'steamduct/core': [...engine, ...transforms].sort(),
  'steamduct/datom': datom.sort(),
};
