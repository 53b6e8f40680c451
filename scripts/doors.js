// The functions behind which code may wait until one of them is called; see split.js. Each makes a step or a stream,
// so the detour costs nothing per item. None may be a class, have properties, or be called while a module loads.
module.exports = [
  // The second part: what a plain job on files needs.
  'fileKind $split $decode $encode $flat_map',
  // The third: compression.
  'openPacker openUnpacker',
  // The fourth: the formats.
  '$parse_csv $split_tsv $parse_json_lines $parse_json_list $as_csv $as_tsv',
  // The fifth: the two whose speed on large files matters most.
  '$parallel $partition',
  // The sixth: the rest.
  `$tabulate $show_table
  $sort $unique $count_by $reduce_by $recycle $on_datom $validate_regions $window $lookaround $sample $intersperse
  $chunkify_keep $chunkify_toss $once_before_first $once_with_first $once_after_last modifiedStep
  $exec $map_async $hash $merge $lockstep $select $read_file $throttle_items $throttle_bytes
  urlKind globKind streamKind openProgress bytesOfFollowing bytesOfShard readShard`,
].map((names) => names.split(/\s+/));
