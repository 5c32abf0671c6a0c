// The specs that need nothing of Node, as one program.
import { report } from './harness.js';
import '../protection/protection.spec.js';
import '../protection/class-syntax.spec.js';
import '../protection/wrappers.spec.js';
import './module-level.js';

void report();
