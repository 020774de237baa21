package publisher

import (
	"context"
	"errors"
	"fmt"
)

// ErrNoBackup is a request that was not sent, because the list could not be saved first.
var ErrNoBackup = errors.New("nothing that could take something from the list was sent, because its backup failed")

// backUp comes before each request that can take anything from the list.
func (l *list) backUp(ctx context.Context) error {
	m := l.manager
	if m.SaveBackup == nil || m.BackupFile(l.name) != "" {
		return nil
	}
	file, err := m.SaveBackup(ctx, l.name)
	if err != nil {
		// As text, so that the status of a failed read is not taken for the write's.
		return fmt.Errorf("%w: %s", ErrNoBackup, err.Error())
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	m.backupFiles[l.name] = file
	return nil
}

// BackupFile returns the file to which a list was saved, or "".
func (m *Manager) BackupFile(name string) string {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.backupFiles[name]
}
