import envPaths from 'env-paths';

/** Where Cellward keeps its data. It is not under Documents, because that is often synchronised to a cloud. */
export function homeFolder(): string {
  return process.env.CELLWARD_HOME ?? envPaths('cellward', { suffix: '' }).data;
}
