import { methodNamed } from '../../../methods/tables/index.ts';

/** Whether a method can hide the same positions in every measure. */
export const sharesPatterns = (method: string): boolean => methodNamed(method).sharesPatterns === true;
