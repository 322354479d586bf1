package backend

// BreakOneGate drops a gate from each circuit that the back end goes on to simulate.
func (b *Backend) BreakOneGate() { b.tamper = withoutOneGate }
