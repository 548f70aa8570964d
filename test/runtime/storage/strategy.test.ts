import { expect, test } from 'vitest';
import { chooseStrategy } from '../../../runtime/storage/strategy.js';

const SMALL_WRITE = {
  isRead: true,
  overlaps: false,
  isOnDisk: false,
  replacesAll: false,
  hasHistory: false,
  isReplayable: false,
  bytes: 1e6,
  patchBytes: 3000,
  patchedBytes: 0,
};

test.each([
  ['undo', {}],
  ['in place', { isRead: false }],
  ['in place', { isRead: false, hasHistory: true }],
  ['in place', { isRead: false, isOnDisk: true }],
  ['copy', { patchedBytes: 1e6 }],
  ['copy', { patchBytes: 6e5 }],
  ['copy', { patchBytes: 2e5, isReplayable: true }],
  ['move', { replacesAll: true }],
  ['move', { isRead: false, replacesAll: true, overlaps: true }],
  ['replay', { hasHistory: true, replacesAll: true }],
  ['snapshot', { isOnDisk: true }],
  ['snapshot', { isRead: false, isOnDisk: true, overlaps: true }],
])('%s, where %o', (strategy, facts) => expect(chooseStrategy({ ...SMALL_WRITE, ...facts })).toBe(strategy));
