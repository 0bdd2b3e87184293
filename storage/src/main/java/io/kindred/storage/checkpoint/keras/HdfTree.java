package io.kindred.storage.checkpoint.keras;

import io.jhdf.Constants;
import io.jhdf.FractalHeap;
import io.jhdf.GroupSymbolTableNode;
import io.jhdf.LocalHeap;
import io.jhdf.ObjectHeader;
import io.jhdf.Superblock;
import io.jhdf.SymbolTableEntry;
import io.jhdf.Utils;
import io.jhdf.btree.BTreeV1;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.LinkNameForIndexedGroupRecord;
import io.jhdf.dataset.DatasetReader;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.object.message.LinkInfoMessage;
import io.jhdf.object.message.LinkMessage;
import io.jhdf.object.message.SymbolTableMessage;
import io.jhdf.storage.HdfBackingStorage;
import io.kindred.storage.checkpoint.binary.Bytes;
import io.kindred.storage.checkpoint.binary.TensorHeader;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The groups of an HDF5 file. Only hard links count: the others repeat it or lead out of it. */
final class HdfTree {
  private static final int SOFT_LINK_ENTRY = 2;
  private static final int MAX_SUPERBLOCK_BYTES = 256;

  private final Bytes file;
  private final Superblock superblock;
  private final HdfBackingStorage storage;

  HdfTree(Bytes file) {
    this.file = file;
    this.superblock =
        Superblock.readSuperblock(
            file.slice(0, MAX_SUPERBLOCK_BYTES, "the HDF5 header").window(0, MAX_SUPERBLOCK_BYTES));
    file.slice(0, superblock.getEndOfFileAddress(), "the HDF5 content");
    this.storage = new BoundedStorage(file, superblock);
  }

  HdfBackingStorage storage() {
    return storage;
  }

  long rootAddress() {
    if (superblock instanceof Superblock.SuperblockV0V1 old) {
      return new SymbolTableEntry(storage, old.getRootGroupSymbolTableAddress())
          .getObjectHeaderAddress();
    }
    return ((Superblock.SuperblockV2V3) superblock).getRootGroupObjectHeaderAddress();
  }

  ObjectHeader object(long address) {
    return ObjectHeader.readObjectHeader(storage, address);
  }

  /** The addresses of a group's members by name; none if the object is no group. */
  Map<String, Long> members(ObjectHeader group) {
    Map<String, Long> members = new LinkedHashMap<>();
    if (group.hasMessageOfType(SymbolTableMessage.class)) {
      addSymbols(group.getMessageOfType(SymbolTableMessage.class), members);
    } else if (group.hasMessageOfType(LinkInfoMessage.class)) {
      for (LinkMessage link : links(group)) {
        if (link.getLinkType() == LinkMessage.LinkType.HARD) {
          add(members, link.getLinkName(), link.getHardLinkAddress());
        }
      }
    }
    return members;
  }

  /** An attribute that lists strings; empty if there is none. */
  List<String> strings(ObjectHeader object, String attribute) {
    for (AttributeMessage message : object.getMessagesOfType(AttributeMessage.class)) {
      long count = message.getDataSpace().getTotalLength();
      if (message.getName().equals(attribute)
          && message.getDataType().getJavaType() == String.class
          && count > 0) {
        ByteBuffer data = message.getDataBuffer();
        int width = message.getDataType().getSize();
        if (width <= 0 || count > data.remaining() / width) {
          throw file.error("damaged: attribute '" + attribute + "' claims more than it holds");
        }
        Object names = DatasetReader.readDataset(message.getDataType(), data, (int) count, storage);
        return Arrays.asList((String[]) names);
      }
    }
    return List.of();
  }

  private void addSymbols(SymbolTableMessage table, Map<String, Long> members) {
    ByteBuffer names = new LocalHeap(storage, table.getLocalHeapAddress()).getDataBuffer();
    for (long node :
        BTreeV1.createGroupBTree(storage, table.getBTreeAddress()).getChildAddresses()) {
      for (SymbolTableEntry entry :
          new GroupSymbolTableNode(storage, node).getSymbolTableEntries()) {
        if (entry.getCacheType() != SOFT_LINK_ENTRY) {
          String name = Utils.readUntilNull(names.position(entry.getLinkNameOffset()));
          add(members, name, entry.getObjectHeaderAddress());
        }
      }
    }
  }

  private void add(Map<String, Long> members, String name, long address) {
    if (name.length() > TensorHeader.MAX_NAME || members.put(name, address) != null) {
      throw file.error("damaged: an HDF5 group has a repeated or overlong name");
    }
    TensorHeader.requireFew(file.place(), members.size());
  }

  private List<LinkMessage> links(ObjectHeader group) {
    LinkInfoMessage info = group.getMessageOfType(LinkInfoMessage.class);
    if (info.getBTreeNameIndexAddress() == Constants.UNDEFINED_ADDRESS) {
      return group.getMessagesOfType(LinkMessage.class);
    }
    FractalHeap heap = new FractalHeap(storage, info.getFractalHeapAddress());
    return new BTreeV2<LinkNameForIndexedGroupRecord>(storage, info.getBTreeNameIndexAddress())
        .getRecords().stream()
            .map(record -> LinkMessage.fromBuffer(heap.getId(record.getId()), superblock))
            .toList();
  }
}
