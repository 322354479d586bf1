// Package interrupt lets a caller stop waiting for work that cannot be cut short.
package interrupt

import "context"

// Await returns what work returns, or returns as soon as the context ends. The
// work is then left to finish.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return work()
	}
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
