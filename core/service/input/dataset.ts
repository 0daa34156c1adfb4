import { sumOf } from '../../data/arrays.ts';
import type { CodeColumn, NumberColumn } from '../../data/columns.ts';
import { errorAt, InputError } from '../../data/errors.ts';
import { allNodes, codesHeld, DEFAULT_TOTAL, leavesOf, type TreeNode, withLabels } from '../../data/hierarchy.ts';
import { editTree } from '../../data/tree-edits.ts';
import { columnPaths, digitPaths, naturalOrder, paddedOrder, treeFromPaths } from '../../data/trees.ts';
import { readCodeList } from '../../formats/argus/cdl.ts';
import { recoded } from '../../formats/argus/grc.ts';
import { readHierarchy, readSpellings } from '../../formats/argus/hrc.ts';
import { openArgusMicrodata } from '../../formats/argus/microdata.ts';
import { asText } from '../../formats/binary/as-text.ts';
import type { Files } from '../../formats/files.ts';
import { baseName } from '../../formats/files.ts';
import { readColumns } from '../../formats/records/columns.ts';
import { openDelimited } from '../../formats/records/delimited.ts';
import { type ColumnInfo, findColumn, type RecordFile } from '../../formats/records/file.ts';
import type { Input } from '../../job/input.ts';
import type { Job } from '../../job/job.ts';
import type { Variable } from '../../job/variable.ts';
import { quoted } from '../../messages/phrases.ts';

/** A variable's hierarchy, from wherever the job or the metadata says. */
export interface VariableTree {
  readonly column: CodeColumn;
  readonly tree: TreeNode[];
  readonly total: string;
  /** The data's codes for "unknown". */
  readonly missing: ReadonlySet<string>;
  /** The file that it came from, if any. */
  readonly source: string | undefined;
  /** Places in `column.codes` of the codes that the tree lacks. */
  readonly strays: number[];
}

/** A file of records, of which only the columns asked for are ever read and kept. */
export class Dataset {
  readonly file: RecordFile;
  readonly #files: Files;
  readonly #codes = new Map<number, CodeColumn>();
  readonly #numbers = new Map<number, NumberColumn>();
  #lastPass = Promise.resolve();

  readonly #mergedFrom: ReadonlyMap<number, number> | undefined;

  private constructor(files: Files, file: RecordFile, mergedFrom?: ReadonlyMap<number, number>) {
    this.#mergedFrom = mergedFrom;
    this.#files = files;
    this.file = file;
  }

  static async open(files: Files, input: Input): Promise<Dataset> {
    const text = await asText(files, input.file, input.sheet);
    // What was converted is separated by tabs.
    const stated = text === files ? input : { ...input, encoding: 'utf-8' as const, separator: '\t' };
    return new Dataset(
      files,
      await (input.metadata ? openArgusMicrodata(text, stated, input.metadata) : openDelimited(text, stated)),
      text.mergedFrom,
    );
  }

  /** Reads, in one pass, whichever of these columns have not been read yet. */
  load(codeNames: readonly string[], numberNames: readonly string[]): Promise<void> {
    // One pass at a time, so that two callers never read the same column twice.
    const pass = this.#lastPass.then(() => this.#read(codeNames, numberNames));
    this.#lastPass = pass.catch(() => {});
    return pass;
  }

  async #read(codeNames: readonly string[], numberNames: readonly string[]): Promise<void> {
    const missing = (names: readonly string[], known: Map<number, unknown>) =>
      [...new Set(names.map((name) => findColumn(this.file, name)))].filter((place) => !known.has(place));
    const [codePlaces, numberPlaces] = [missing(codeNames, this.#codes), missing(numberNames, this.#numbers)];
    if (codePlaces.length + numberPlaces.length === 0) return;
    const { codes, numbers } = await readColumns(this.file, codePlaces, numberPlaces);
    for (const [place, column] of codes) this.#codes.set(place, column);
    for (const [place, column] of numbers) this.#numbers.set(place, column);
  }

  async codes(name: string): Promise<CodeColumn> {
    await this.load([name], []);
    return this.#codes.get(findColumn(this.file, name)) as CodeColumn;
  }

  async numbers(name: string, mayBeBlank = false): Promise<NumberColumn> {
    await this.load([], [name]);
    const column = this.#numbers.get(findColumn(this.file, name)) as NumberColumn;
    if (mayBeBlank || !column.firstBlankLine) return column;
    throw errorAt(
      this.file.name,
      column.firstBlankLine,
      `${quoted(column.name)} is blank. Fill it in (0 if that is meant), or remove the record.`,
    );
  }

  async weights(name: string): Promise<NumberColumn> {
    const column = await this.numbers(name);
    if (!column.firstNotPositiveLine) return column;
    throw errorAt(
      this.file.name,
      column.firstNotPositiveLine,
      `the weight in ${quoted(column.name)} is not above 0. Correct it, or remove the record.`,
    );
  }

  /** For a column that is summed: a workbook's amount that is merged over several rows would count once in each. */
  checkNotMerged(name: string): void {
    const row = this.#mergedFrom?.get(findColumn(this.file, name));
    if (row === undefined) return;
    throw errorAt(
      this.file.name,
      row + 1,
      `${quoted(name)} is merged with the cell above, so it is unclear how often it counts. Unmerge it, and give each row its own amount.`,
    );
  }

  /** What the metadata says about a column. */
  described(name: string): ColumnInfo {
    return this.file.columns[findColumn(this.file, name)];
  }

  /** What a job says about a column. */
  variable(name: string, variables: readonly Variable[]): Variable | undefined {
    const place = findColumn(this.file, name);
    const [variable, second] = variables.filter((other) => findColumn(this.file, other.name) === place);
    if (second)
      throw new InputError(
        `${quoted(name)} is described twice. Keep one entry, with any further hierarchies as its "groupings".`,
      );
    return variable;
  }

  /** `hasTotals` is for a ready-made table, whose codes include parents and the total, and the `groups` of its other hierarchies. */
  async tree(
    name: string,
    variables: readonly Variable[],
    hasTotals = false,
    groups: ReadonlySet<string> = new Set(),
  ): Promise<VariableTree> {
    const { file } = this;
    const described = this.described(name);
    const stated = this.variable(name, variables);
    const column = await this.codes(name);
    const hierarchy = stated?.hierarchy ?? described.hierarchy;
    const order = file.metadata ? paddedOrder : naturalOrder;
    const missing = new Set(stated?.missing ?? described.missing);
    const total = stated?.total ?? described.total ?? DEFAULT_TOTAL;
    const width = hierarchy && 'digits' in hierarchy ? sumOf(hierarchy.digits) : 0;
    const notLeaves = missing.union(
      new Set(
        hasTotals ? column.codes.filter((code) => code === total || code.length < width || groups.has(code)) : [],
      ),
    );

    let tree: TreeNode[];
    let source: string | undefined;
    if (!hierarchy)
      tree = treeFromPaths(
        column.codes.filter((code) => !notLeaves.has(code)).map((code) => [code]),
        order,
      );
    else if ('tree' in hierarchy) tree = hierarchy.tree;
    else if ('digits' in hierarchy)
      tree = treeFromPaths(digitPaths(file.name, column, hierarchy.digits, notLeaves, Boolean(file.metadata)), order);
    else if ('columns' in hierarchy) {
      await this.load(hierarchy.columns, []);
      tree = treeFromPaths(
        columnPaths(file.name, column, await Promise.all(hierarchy.columns.map((parent) => this.codes(parent)))),
        order,
      );
    } else {
      source = stated?.hierarchy ? hierarchy.file : await this.#companion(hierarchy.file);
      tree = await readHierarchy(this.#files, source, hierarchy.lead);
    }

    const held = new Set(tree.flatMap(codesHeld));
    tree = [...tree, ...[...missing.difference(held)].map((code) => ({ code }))];
    const known = new Set([
      ...held,
      ...missing,
      ...(hasTotals ? [total, ...groups, ...allNodes(tree).map(({ code }) => code)] : []),
    ]);
    const strays = [...column.codes.keys()].filter((i) => !known.has(column.codes[i]));
    let labels = stated?.labels ?? (await this.#codeList(described.labels));
    const recode = stated?.recode;
    if (recode && 'levels' in recode) tree = editTree(tree, { kind: 'levels', levels: recode.levels }, () => true);
    else if (recode) {
      const result = await recoded(this.#files, recode.file, tree, [...missing]);
      tree = result.tree;
      labels = stated?.labels ?? (result.labels ? await this.#codeList(result.labels) : labels);
    }
    if (labels) tree = withLabels(tree, await readCodeList(this.#files, labels));
    return { column, tree, total, missing, source, strays };
  }

  /** The variable's hierarchy, and then its further groupings. A code that one of those leaves out stands alone in it. */
  async groupings(name: string, variables: readonly Variable[], hasTotals = false): Promise<VariableTree[]> {
    const stated = this.variable(name, variables);
    const others: VariableTree[] = [];
    for (const hierarchy of stated?.groupings ?? [])
      others.push(await this.tree(name, [{ name, ...stated, hierarchy, recode: undefined }], hasTotals));
    const groups = others.flatMap(({ tree }) => allNodes(tree).filter(({ children }) => children?.length));
    const first = await this.tree(name, variables, hasTotals, new Set(groups.map(({ code }) => code)));
    const leaves = leavesOf(first.tree);
    const trees = [first];
    for (const further of others) {
      const held = new Set(further.tree.flatMap(codesHeld));
      const alone = leaves.filter((leaf) => !codesHeld(leaf).some((code) => held.has(code)));
      const unplaced = new Set(leaves.flatMap(codesHeld)).difference(new Set(alone.flatMap(codesHeld)));
      const strays = further.strays.filter((place) => unplaced.has(first.column.codes[place]));
      trees.push({ ...further, tree: [...further.tree, ...alone], strays });
    }
    return trees;
  }

  /** How the hierarchy file that the metadata names writes each code. */
  async spellings({ file, lead }: { file: string; lead?: string | undefined }): Promise<Map<string, string>> {
    return readSpellings(this.#files, await this.#companion(file), lead);
  }

  /** Labels change no figure, so a job runs without a code list that cannot be found. */
  async #codeList(mentioned: string | undefined): Promise<string | undefined> {
    return mentioned && this.#files.locate(mentioned, [this.file.metadata ?? this.file.name, this.file.name]);
  }

  async #companion(mentioned: string): Promise<string> {
    const { name, metadata = name } = this.file;
    const found = await this.#files.locate(mentioned, [metadata, name]);
    if (!found)
      throw new InputError(
        `${metadata} names the file ${quoted(baseName(mentioned))}, which was not found. Put it beside ${baseName(metadata)}.`,
      );
    return found;
  }
}

/** Opens a job's data once, when it is first needed. */
export function datasetOpener(files: Files, { input }: Pick<Job, 'input'>): () => Promise<Dataset> {
  let dataset: Promise<Dataset> | undefined;
  return () => {
    dataset ??= Dataset.open(files, input);
    return dataset;
  };
}
