  <key>AudioComponents</key>
  <array>
    <dict>
      <!-- A project finds the plugin by these three codes, so they are permanent. -->
      <key>type</key> <string>aumi</string>
      <key>subtype</key> <string>ArpS</string>
      <key>manufacturer</key> <string>Albt</string>
      <key>name</key> <string>Alberti: Alberti</string>
      <key>description</key> <string>Arpeggiator and step sequencer</string>
      <key>version</key> <integer>@VERSION_NUMBER@</integer>
      <key>factoryFunction</key> <string>GetPluginFactoryAUV2</string>
      <key>resourceUsage</key>
      <dict>
        <!-- For presets and exports. -->
        <key>temporary-exception.files.all.read-write</key> <true/>
      </dict>
    </dict>
  </array>
