// What marks a file as a preview. The reader of published files looks for these texts, so they are part of the format.

/** Heads every sheet, table and printed page of a preview, and the first column of its CSV. */
export const PREVIEW_STAMP = 'CONFIDENTIAL PREVIEW';

/** A preview's CSV has this in place of `value`, so that a program that loads releases does not find its figures. */
export const PREVIEW_VALUE_COLUMN = 'preview_value';
