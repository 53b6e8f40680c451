// The entry point `steamduct/datom`.
export { Datom, type Exported } from './api';
export type { DatomSettings } from './create';
export { Cupofdatom, type CupSettings, type ReadName } from './cup';
export { Dataclass } from './dataclass/dataclass';
export type { Declaration } from './dataclass/declaration';
export type { FieldType, StandardSchema } from './dataclass/field-type';
export * from './defaults';
export type { Xemitter } from './emitter';
export type { AnyDatom, DatomOf, Draft, Frozen, Key, Selected, Sigil, Thawed } from './types';
export { VNR, type Vnr, type VnrSettings } from './vnr';
