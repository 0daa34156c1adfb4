// Draws assets/icon.png, from which electron-builder makes each system's icon.
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { findChromium } from './chromium.js';

const browser = await chromium.launch({ executablePath: await findChromium() });
const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
await page.setContent(`<body style="margin: 0">${readFileSync('assets/icon.svg', 'utf8')}`);
await page.screenshot({ path: 'assets/icon.png', omitBackground: true });
await browser.close();
