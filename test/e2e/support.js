import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchBrowser, openApp } from '../support/app.js';

/** One browser for a test file. Every test also checks that nothing left the host, and that the page logged no error. */
export function withBrowser() {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());
  return async (folder, options) => {
    const app = await openApp(browser, folder, options);
    onTestFinished(async () => {
      await app.close();
      const { host } = new URL(app.host.address);
      expect(app.requests.filter((url) => new URL(url).host !== host)).toEqual([]);
      expect(app.faults).toEqual([]);
    });
    return app;
  };
}

export const textOf = (locator) => expect.poll(() => locator.textContent());
