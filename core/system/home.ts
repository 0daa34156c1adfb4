import envPaths from 'env-paths';

/** Cellward's own folder. Not Documents, which is often synchronised to a cloud. */
export function homeFolder(): string {
  return process.env.CELLWARD_HOME ?? envPaths('cellward', { suffix: '' }).data;
}
