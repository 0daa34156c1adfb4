// The release log stores the form of each file as one text. That of a file with true values has a prefix.

const CONFIDENTIAL_PREFIX = 'confidential ';

export const confidentialForm = (form: string): string => CONFIDENTIAL_PREFIX + form;

export const previewForm = (form: string): string => confidentialForm(`preview ${form}`);

/** Takes a stored form apart again, into the code of the kind of file and whether it holds true values. */
export function parseForm(stored: string): { formCode: string; isConfidential: boolean } {
  const isConfidential = stored.startsWith(CONFIDENTIAL_PREFIX);
  return { formCode: isConfidential ? stored.slice(CONFIDENTIAL_PREFIX.length) : stored, isConfidential };
}
