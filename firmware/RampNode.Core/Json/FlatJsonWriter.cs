using System;

namespace RampNode.Core.Json
{
    /// <summary>
    /// Writes one JSON object without nesting, as ASCII. Numbers are made from integers only. What a node sends in every
    /// cycle is written with a <see cref="Phrase"/> for each key, which costs far less than a string.
    /// </summary>
    public sealed class FlatJsonWriter
    {
        private const int MostDigits = 19;

        /// <summary>
        /// Each key leaves room for its punctuation, a number and a few phrases, so those need no check of their own.
        /// </summary>
        private const int RoomAfterKey = 12 + MostDigits + (3 * Phrases.MaxLength);

        private static readonly byte[] HexDigits = Ascii.ToBytes("0123456789abcdef");

        private byte[] _buffer;
        private int _length;

        /// <summary>Starts the object with its version, <c>"v"</c>.</summary>
        public FlatJsonWriter(int version)
            : this(version, 256)
        {
        }

        /// <param name="expectedBytes">The object may be longer, at the cost of a second buffer.</param>
        internal FlatJsonWriter(int version, int expectedBytes)
        {
            _buffer = new byte[expectedBytes + RoomAfterKey];
            Append("{\"v\":");
            Whole(version);
        }

        public void Whole(string key, long value) => Key(key).Whole(value);

        /// <summary>Writes <paramref name="value"/> / 10^<paramref name="places"/> with that many decimals.</summary>
        public void Scaled(string key, long value, int places)
        {
            MakeRoom(key.Length + places);
            Key(key);
            if (places == 0)
            {
                Whole(value);
                return;
            }

            if (value < 0)
            {
                Append('-');
            }

            Decimals(value < 0 ? -value : value, places);
        }

        public void Flag(string key, bool value) => Key(key).Flag(value);

        /// <summary>
        /// Writes a string; it is cut to the length that the reader takes, and anything but printable ASCII becomes "?".
        /// </summary>
        public void Text(string key, string value) => Key(key).Text(value);

        /// <summary>Writes a float's bits as eight hexadecimal digits, so that it arrives unchanged.</summary>
        [Obsolete("No message is written this way, and this will be removed.")]
        public void Bits(string key, float value) => Key(key).Bits(value);

        /// <summary>The object so far, closed.</summary>
        public byte[] ToBytes()
        {
            byte[] bytes = new byte[_length + 1];
            Array.Copy(_buffer, bytes, _length);
            bytes[_length] = (byte)'}';
            return bytes;
        }

        /// <summary>Starts a member. Its value must follow.</summary>
        internal FlatJsonWriter Key(string key)
        {
            MakeRoom(key.Length);
            Append(',');
            Append('"');
            Append(key);
            Append('"');
            Append(':');
            return this;
        }

        internal FlatJsonWriter Key(Phrase key)
        {
            if (_length + RoomAfterKey > _buffer.Length)
            {
                MakeRoom(0);
            }

            byte[] buffer = _buffer;
            int position = _length;
            buffer[position] = (byte)',';
            buffer[position + 1] = (byte)'"';
            position = Phrases.Copy(key, buffer, position + 2);
            buffer[position] = (byte)'"';
            buffer[position + 1] = (byte)':';
            _length = position + 2;
            return this;
        }

        /// <summary>A lane's key, such as "in2".</summary>
        internal FlatJsonWriter Key(Phrase station, int number)
        {
            Key(station);
            _buffer[_length - 2] = (byte)('0' + number);
            return CloseKey(_length - 1);
        }

        /// <summary>Such as "in2Health".</summary>
        internal FlatJsonWriter Key(Phrase station, int number, Phrase suffix)
        {
            Key(station);
            _buffer[_length - 2] = (byte)('0' + number);
            return CloseKey(Phrases.Copy(suffix, _buffer, _length - 1));
        }

        /// <summary>
        /// The digits come last first, so they are gathered further on in the buffer and then moved into place.
        /// </summary>
        internal void Whole(long value)
        {
            if (value < 0)
            {
                Append('-');
                value = -value;
            }

            byte[] buffer = _buffer;
            int start = _length;
            if (value < 10)
            {
                buffer[start] = (byte)('0' + (int)value);
                _length = start + 1;
                return;
            }

            int end = start + MostDigits;
            int first = end;
            do
            {
                buffer[--first] = (byte)('0' + (int)(value % 10));
            }
            while ((value /= 10) != 0);

            Array.Copy(buffer, first, buffer, start, end - first);
            _length = start + end - first;
        }

        /// <summary>For a value of zero or more, and at least one place.</summary>
        internal void Decimals(long value, int places)
        {
            long whole = value;
            for (int i = places; i > 0; i--)
            {
                whole /= 10;
            }

            Whole(whole);
            byte[] buffer = _buffer;
            int point = _length;
            buffer[point] = (byte)'.';
            _length = point + places + 1;
            for (; places > 0; places--, value /= 10)
            {
                buffer[point + places] = (byte)('0' + (int)(value % 10));
            }
        }

        internal void Hundredths(float value) => Decimals(Json.Hundredths.Of(value), Json.Hundredths.Places);

        internal void Flag(bool value) => Append(value ? Phrase.True : Phrase.False);

        internal void Text(Phrase value)
        {
            Append('"');
            Append(value);
            Append('"');
        }

        internal void Text(string value)
        {
            int length = value.Length < Token.MaxLength ? value.Length : Token.MaxLength;
            MakeRoom(2 * length);
            byte[] buffer = _buffer;
            int position = _length;
            buffer[position++] = (byte)'"';
            for (int i = 0; i < length; i++)
            {
                char character = value[i];
                if (character == '"' || character == '\\')
                {
                    buffer[position++] = (byte)'\\';
                }

                buffer[position++] = (byte)(character >= ' ' && character <= '~' ? character : '?');
            }

            buffer[position] = (byte)'"';
            _length = position + 1;
        }

        internal void Bits(float value)
        {
            Append('"');
            AppendBits(value);
            Append('"');
        }

        /// <summary>Writes the bits of several floats as one string.</summary>
        internal void Bits(float[] values, int first, int end)
        {
            MakeRoom((end - first) * Ascii.HexLength);
            Append('"');
            for (int i = first; i < end; i++)
            {
                AppendBits(values[i]);
            }

            Append('"');
        }

        /// <summary>For a value that is written in pieces, after <see cref="MakeRoom"/>. Nothing is escaped.</summary>
        internal void Append(char character) => _buffer[_length++] = (byte)character;

        internal void Append(Phrase phrase) => _length = Phrases.Copy(phrase, _buffer, _length);

        internal void MakeRoom(int bytes)
        {
            if (_length + bytes + RoomAfterKey > _buffer.Length)
            {
                byte[] larger = new byte[_length + (_length / 2) + bytes + RoomAfterKey];
                Array.Copy(_buffer, larger, _length);
                _buffer = larger;
            }
        }

        private FlatJsonWriter CloseKey(int position)
        {
            _buffer[position] = (byte)'"';
            _buffer[position + 1] = (byte)':';
            _length = position + 2;
            return this;
        }

        private void AppendBits(float value)
        {
            byte[] buffer = _buffer;
            byte[] digits = HexDigits;
            int bits = Floats.ToBits(value);
            int first = _length;
            _length = first + Ascii.HexLength;
            for (int position = first + Ascii.HexLength - 2; position >= first; position -= 2, bits >>= 8)
            {
                buffer[position] = digits[(bits >> 4) & 15];
                buffer[position + 1] = digits[bits & 15];
            }
        }

        private void Append(string text)
        {
            byte[] buffer = _buffer;
            int start = _length;
            int length = text.Length;
            for (int i = 0; i < length; i++)
            {
                buffer[start + i] = (byte)text[i];
            }

            _length = start + length;
        }
    }
}
