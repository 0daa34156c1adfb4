// Folders that a sync client copies to a cloud. A project holds confidential data, and cannot be merged.

const CLIENTS: [name: string, folder: RegExp][] = [
  ['OneDrive', /^OneDrive($| ?-)/i],
  ['Dropbox', /^Dropbox($| \(|-)|^.+ Dropbox$/i],
  ['Google Drive', /^(Google ?Drive($|-)|My Drive$|Shared drives$)/i],
  ['iCloud', /^(iCloud ?Drive|Mobile Documents)$/i],
  ['Nextcloud', /^Nextcloud\d*$/i],
  ['ownCloud', /^ownCloud\d*$/i],
  ['Box', /^Box( Sync|-Box)$/],
];

/** The client that seems to sync a path, going by the names of its folders. */
export function syncClientOf(path: string): string | undefined {
  const folders = path.split(/[\\/]/).slice(0, -1);
  return CLIENTS.find(([, pattern]) => folders.some((folder) => pattern.test(folder)))?.[0];
}
