// The positions in a state. This file imports nothing, which lets the build write these numbers in place.
export const MODEL = 0;
export const SELF = 1;
export const EXTRAS = 2;
export const OWNERS = 3;
/** The fields' slots follow. */
export const FIRST_SLOT = 4;
