import { diskFiles } from '../../formats/files.ts';
import { inputSchema } from '../../job/input.ts';
import { Dataset } from './dataset.ts';

/** The columns that some lists with commas name. A column's own name may hold a comma, and is then not a list. */
export async function listedColumns(lists: readonly string[], input: unknown): Promise<string[]> {
  const source = lists.some((list) => list.includes(',')) ? inputSchema.safeParse(input).data : undefined;
  // A file that cannot be opened is refused when the job is run.
  const dataset = source && (await Dataset.open(diskFiles, source).catch(() => undefined));
  return lists.flatMap((list) =>
    !list.includes(',') || dataset?.has(list) ? [list] : list.split(',').map((name) => name.trim()),
  );
}
