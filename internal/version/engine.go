package version

// Engine numbers the ways in which the solvers choose among states of equal
// energy. Walls of degenerate couplings are comparable only within one number.
const Engine = 3
