package signin

import (
	"crypto/x509"
	"errors"
	"fmt"
	"os"

	"terraform-provider-marketplace/internal/text/textfile"
)

// ReadCertificates returns the system's certificates and those of a file.
func ReadCertificates(name string) (*x509.CertPool, error) {
	raw, err := os.ReadFile(name)
	if err != nil {
		return nil, fmt.Errorf("the file cannot be read (%w): give the absolute path of a PEM file", err)
	}
	pool, err := x509.SystemCertPool()
	if err != nil {
		pool = x509.NewCertPool()
	}
	// Windows exports a certificate as DER unless told otherwise.
	if certificate, err := x509.ParseCertificate(raw); err == nil {
		pool.AddCert(certificate)
		return pool, nil
	}
	if text, err := textfile.Decode(raw); err != nil || !pool.AppendCertsFromPEM([]byte(text)) {
		return nil, errors.New("the file " + name + ` holds no certificate: give a PEM file, with a line "-----BEGIN CERTIFICATE-----"`)
	}
	return pool, nil
}
