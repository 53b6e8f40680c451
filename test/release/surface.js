// The public surface of version 0.1.0. Later versions add to it, so nothing here is ever changed or removed.
const words = (text) => text.trim().split(/\s+/);

const transforms = `
  $pass $drop $map $transform $filter $watch $take $skip $reduce $collect $count $batch $spread $window
  $lookaround $surround $intersperse $join $sort $sample $as_list $as_text $as_line $stringify $as_json_line
  $as_json_list $tabulate $recycle $decode $split $parse_csv $as_csv $split_tsv $as_tsv $parse_json_lines
  $on_datom $validate_regions`;

const values = {
  steamduct: words(`${transforms}
    $ remit $async remit_async $on_first $on_last $on_start $on_stop NULL send end new_stream define_kind
    run $bridge $tap $select PASS DROP $lockstep $through on_finish tap describe
    isa_stream isa_readable_stream isa_writable_stream isa_duplex_stream
    $show $benchmark $stop_time $read_file $throttle_items $throttle_bytes $encode`),
  'steamduct/core': words(`${transforms}
    $ remit $async remit_async pull $drain new_value_source new_push_source symbols NULL`),
  'steamduct/datom': words(`
    DATOM Datom Dataclass Cupofdatom VNR XE new_xemitter
    new_datom new_single_datom new_open_datom new_close_datom new_system_datom new_fresh_datom new_text_datom
    new_end_datom new_warning freeze thaw lets set unset stamp unstamp
    is_datom is_system is_stamped is_fresh is_dirty select`),
};

const sharedTypes = `
  Concurrency SampleSettings SpreadSettings SurroundSettings Joiner WindowSettings LookaroundSettings SortSettings
  Stringify JsonListTag TabulateSettings Alignment Chunk Fields DecodingSettings SplitSettings ParseCsvSettings
  SplitTsvSettings ParseJsonLinesSettings AsCsvSettings AsTsvSettings SteamductError ErrorCode RowError Send`;

const types = {
  steamduct: words(`${sharedTypes}
    Stream Item Member Stage Description Transform EndingTransform AsyncTransform EndingAsyncTransform AsyncSend
    ThroughCallback ThroughContext Hint Kinds KindFactory CommonSettings FileSettings UrlSettings RunSettings
    Dispatch TrackKey TapSettings TapCallback LockstepSettings ReadFileSettings`),
  'steamduct/core': words(`${sharedTypes}
    Source Values PushSource Step Through Done Modifiers Sink Collector Duct SourceDuct ThroughDuct SinkDuct Circuit`),
  'steamduct/datom': words(`
    AnyDatom DatomOf Key Sigil Selected Frozen Thawed Draft DatomSettings Exported
    Declaration FieldType StandardSchema CupSettings ReadName Xemitter Vnr`),
};

const settings = words(`
  file path url text values pipeline duct transform duplex
  signal highWaterMark encoding invalid matcher max_length flags mode fd autoClose emitClose start end fs mkdir flush
  headers method timeout protocols concurrency ordered copy fallback bare seed indexed first before between after last
  leapfrog sink on_end width delta key direction sorter keys headings widths alignment alignments fit overflow ellipsis
  pad box lines on_error delimiter quote skip strict newline bom escape_formulas names comments empty splitter unescape
  stringify merge_values freeze dirty absorb fields template`);

const hints = words(`
  read write append lines atomic progress buffer devnull async
  utf8 utf-8 UTF-8 utf16le utf-16le ucs2 ucs-2 latin1 binary ascii hex base64 base64url
  null first last start stop finish pretty stream`);

const codes = words(`
  ERR_BAD_ARGUMENT ERR_BAD_ARITY ERR_BAD_ORDER ERR_BAD_PIPE ERR_ASYNC_FUNCTION ERR_NEEDS_NODE ERR_BAD_ITEM
  ERR_LATE_SEND ERR_DONE_TWICE ERR_NEVER_DONE ERR_STREAM_PREMATURE_CLOSE ERR_STREAM_WRITE_AFTER_END ABORT_ERR
  ERR_LATE_READER ERR_UNKNOWN_TRACK ERR_UNEQUAL_LENGTH ERR_SAME_FILE ERR_SHORT_WRITE ERR_BAD_PROTOCOL ERR_HTTP_STATUS
  ERR_BAD_REDIRECT ERR_BODY_CUT ERR_TIMEOUT ERR_BAD_BYTES ERR_TOO_LONG ERR_NO_LINE_END ERR_UNCLOSED_QUOTE
  ERR_AMBIGUOUS_DELIMITER ERR_BAD_ROW ERR_BAD_JSON ERR_BAD_KEY ERR_BAD_SELECTOR ERR_BAD_FIELD ERR_CYCLE
  ERR_UNBALANCED_REGION ERR_NO_CONTRACTOR ERR_SECOND_CONTRACTOR`);

module.exports = { values, types, settings, hints, codes };
