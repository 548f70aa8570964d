// The rules of each kind of dtype that is not a real number.

import { defineKinds } from '../array/kinds.js';
import { COMPLEX } from './complex.js';
import { OBJECTS } from './objects.js';
import { RECORDS } from './records.js';
import { TEXT } from './text.js';
import { TIMES } from './time.js';

defineKinds({ records: RECORDS, objects: OBJECTS, times: TIMES, text: TEXT, complex: COMPLEX });
