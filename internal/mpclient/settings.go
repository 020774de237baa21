package mpclient

import "terraform-provider-marketplace/internal/series"

func encodeSettings(settings series.Settings) map[string]string {
	fields := map[string]string{}
	for setting, text := range settings {
		fields[string(setting)] = setting.Canonical(text)
	}
	return fields
}

func decodeSettings(doc value) series.Settings {
	settings := series.Settings{}
	for _, setting := range series.AllSettings() {
		if field := doc.field(string(setting)); !field.isNull() && (setting == series.Description || field.text() != "") {
			settings[setting] = setting.Canonical(field.text())
		}
	}
	return settings
}
