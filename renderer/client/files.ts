import type { InputOf } from '../../core/service/app/host/protocol.ts';
import { windowText } from '../ui/wording.ts';
import { bridge } from './bridge.ts';
import { call } from './client.ts';

type FileInput = InputOf<'importFiles'>['files'][number];

const PIECE_BYTES = 1 << 21;

export function pickFiles(options: { accept?: string; multiple?: boolean } = {}): Promise<File[]> {
  const input = Object.assign(document.createElement('input'), { type: 'file', ...options });
  return new Promise((resolve) => {
    input.addEventListener('change', () => resolve([...(input.files ?? [])]));
    input.addEventListener('cancel', () => resolve([]));
    input.click();
  });
}

function base64Of(piece: Blob): Promise<string> {
  const reader = new FileReader();
  return new Promise((resolve, reject) => {
    reader.onload = () => resolve(String(reader.result).split(';base64,')[1] ?? '');
    reader.onerror = () => reject(new Error(windowText('import.unreadable')));
    reader.readAsDataURL(piece);
  });
}

/** Gets a file to the core: by its path where the host knows it, or else piece by piece. */
export async function handOver(file: File): Promise<FileInput> {
  const path = bridge.pathOf?.(file);
  if (path) return { path };
  let id: number | undefined;
  for (let at = 0; id === undefined || at < file.size; at += PIECE_BYTES) {
    id = await call('upload', { name: file.name, file: id, base64: await base64Of(file.slice(at, at + PIECE_BYTES)) });
  }
  return { name: file.name, id };
}
