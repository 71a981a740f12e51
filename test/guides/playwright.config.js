import base from '../../playwright.config.ts';

export default { ...base, testDir: '.', globalSetup: './site.js' };
