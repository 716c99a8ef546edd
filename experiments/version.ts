/** Of this release. A test holds it equal to the package's. */
export const VERSION = "0.1.0";

/** A stored file says in its `format` field which of these it is. */
export const RESULT_FORMAT = "flitwork-result";
export const SWEEP_FORMAT = "flitwork-sweep";
