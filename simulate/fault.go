package simulate

import (
	"errors"
	"fmt"

	"qcompile/ir"
)

// faultError says where a circuit broke one of its promises.
type faultError struct {
	routine   string
	operation int
	cause     error
}

func (e *faultError) Error() string {
	if e.routine == "" {
		return e.cause.Error()
	}
	return fmt.Sprintf("routine %q, operation %d: %v", e.routine, e.operation, e.cause)
}

func (e *faultError) Unwrap() error { return e.cause }

// locate attributes an error to the innermost routine that has a name.
func (m *machine) locate(err error, r *ir.Routine, operation int) error {
	var fault *faultError
	switch {
	case m.ctx.Err() != nil:
		return m.ctx.Err()
	case m.halt != nil:
		return m.halt
	case !errors.As(err, &fault):
		return &faultError{r.Label(), operation, err}
	case fault.routine == "":
		return &faultError{r.Label(), operation, fault.cause}
	}
	return err
}
