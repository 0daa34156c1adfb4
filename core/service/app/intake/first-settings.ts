import { inputError } from '../../../data/errors.ts';
import { isJjInput } from '../../../job/input.ts';
import { type DatasetEntry, type Role, type Settings, settingsSchema } from '../../../project/document.ts';
import { summarise } from '../../input/roles.ts';
import type { OpenProject } from '../open/open-project.ts';
import { variablesFor } from './variables.ts';

/** The settings of a new table, guessed from the roles of the dataset's columns. */
export async function firstSettings(open: OpenProject, dataset: DatasetEntry): Promise<Settings> {
  if (isJjInput(dataset.input)) return settingsSchema.parse({});
  const { file } = await open.dataset(dataset);
  const { columns } = await summarise(file, dataset);
  const withRole = (role: Role) => columns.filter((column) => column.role === role).map((column) => column.name);
  const [count] = withRole('count');
  const by = withRole('code').slice(0, count || file.statusCodes ? undefined : 2);
  if (by.length === 0) throw inputError('request.no-code-column');
  const kind = count ? { count, largest: withRole('largest') } : { contributor: withRole('contributor')[0] };
  return settingsSchema.parse({
    variables: variablesFor(open.document, dataset, by, []),
    tables: [{ by, value: withRole('amount').at(-1), ...kind }],
  });
}
