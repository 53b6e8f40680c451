/** Thrown by a conversion. It is no Error, since a stack for each bad cell would cost more than the row. */
export class Misfit {
  constructor(
    /** Goes on from "…, which ". */
    readonly reason: string,
    readonly cause?: unknown,
  ) {}
}
