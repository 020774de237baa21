package mockcmd

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"syscall"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// RunCommand runs a command against a fresh mock with the flags, and returns its exit
// status. Signals go on to the command, and the mock serves until the command has ended.
func RunCommand(ctx context.Context, name string, flags []string, command *exec.Cmd) (status int, err error) {
	opts, err := parseFlags(name, flags, command.Stderr)
	if err != nil {
		return 0, err
	}
	signals := make(chan os.Signal, 4)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer signal.Stop(signals)
	if ctx.Err() != nil {
		return 0, ctx.Err()
	}

	serving, stop := context.WithCancel(context.WithoutCancel(ctx))
	defer stop()
	var running errgroup.Group
	err = serve(serving, opts, func(endpoint, caFile string) error {
		command.Env = append(command.Environ(), "MARKETPLACE_ENDPOINT="+endpoint, "MARKETPLACE_CA_FILE="+caFile,
			"MARKETPLACE_USERNAME="+mockserver.Username, "MARKETPLACE_PASSWORD="+mockserver.Password)
		running.Go(func() (err error) {
			defer stop()
			status, err = runToItsEnd(command, signals)
			return err
		})
		return nil
	})
	err = errors.Join(running.Wait(), err)
	return status, err
}

func runToItsEnd(command *exec.Cmd, signals <-chan os.Signal) (status int, err error) {
	passOn := arrangeSignals(command)
	if err := command.Start(); err != nil {
		return 0, fmt.Errorf(`the command did not start (%w). After "--", give a program that is on the PATH, and each of its arguments as a word of its own`, err)
	}
	ended := make(chan error)
	go func() { ended <- command.Wait() }()
	for {
		select {
		case received := <-signals:
			passOn(received)
		case err := <-ended:
			exit, ok := errors.AsType[*exec.ExitError](err)
			if !ok {
				return 0, err
			}
			if state, ok := exit.Sys().(syscall.WaitStatus); ok && state.Signaled() {
				return 128 + int(state.Signal()), nil // as a shell gives it
			}
			return exit.ExitCode(), nil
		}
	}
}
