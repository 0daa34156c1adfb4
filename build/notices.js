// The licences of the packages that ship with Cellward, in their own words.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const HEAD = `# Third-party notices

Cellward includes the packages below. \`highs\` holds the HiGHS solver (MIT), and \`better-sqlite3\` holds SQLite (public domain).
The installers also hold Electron, with its own notices beside the program.`;

function notice(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  return [`## ${name} - ${version} (${license})`, ...texts].join('\n\n');
}

/** `bundled` is Vite's list for the window. */
export function noticesText(bundled) {
  const folders = Object.entries(JSON.parse(readFileSync('package-lock.json', 'utf8')).packages)
    .filter(([folder, { dev, optional }]) => folder && !dev && !optional && existsSync(folder))
    .map(([folder]) => folder);
  return `${[HEAD, ...folders.map(notice), bundled.slice(bundled.indexOf('## '))].join('\n\n').trim()}\n`;
}
